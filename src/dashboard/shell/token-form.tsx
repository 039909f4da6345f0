import { useEffect, useRef, useState } from 'preact/hooks';

const KEY = 'mockover-token';

/** The token is in an object, so that giving the same one again is a new try. */
export function useToken(): [{ token: string }, (token: string) => void] {
  const [login, setLogin] = useState(() => ({ token: sessionStorage.getItem(KEY) ?? '' }));
  const setToken = (token: string) => {
    sessionStorage.setItem(KEY, token);
    setLogin({ token });
  };
  return [login, setToken];
}

export function TokenForm(props: { wasRefused: boolean; onSubmit(token: string): void }) {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus(), []);
  const submit = (event: Event) => {
    event.preventDefault();
    props.onSubmit(field.current?.value.trim() ?? '');
  };
  return (
    <main class="empty">
      <form class="token-form" onSubmit={submit}>
        <img src="/assets/icon.svg" alt="" />
        <h2>This Mockover needs its token</h2>
        <p>
          It is <code>admin.token</code> in the config. This tab keeps it until you close it.
        </p>
        {/* A header cannot carry other characters. */}
        <input ref={field} type="password" aria-label="Token" pattern="[ -~]+" required />
        <button type="submit" class="button primary">
          Unlock
        </button>
        {props.wasRefused && (
          <p class="failure" role="alert">
            That token was refused.
          </p>
        )}
      </form>
    </main>
  );
}
