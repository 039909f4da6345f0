const [list, form, notice] = ['ul', 'form', 'p'].map((name) => document.querySelector(name));

async function show() {
  const tasks = await (await fetch('/api/tasks')).json();
  const entryOf = ({ title }) =>
    Object.assign(document.createElement('li'), { textContent: title });
  list.replaceChildren(...tasks.map(entryOf));
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form));
  const { ok } = await fetch('/api/tasks', { method: 'POST', body });
  notice.textContent = ok ? '' : 'The task was not saved.';
  await show();
});

await show();
