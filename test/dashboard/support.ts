import { expect, onTestFinished } from 'vitest';
import { adminOf, steered } from '../admin/support.js';
import { newPage } from '../support/browser.js';

/** Opens the dashboard of a running server. A script error or a CSP violation fails the test. */
export async function dashboardOf(context, running, options = {}) {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await newPage(context, { permissions, ...options });
  page.setDefaultTimeout(15_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    if (/Content.Security.Policy/i.test(message.text())) problems.push(message.text());
  });
  onTestFinished(() => expect(problems).toEqual([]));
  await page.goto(running.app.adminUrl);

  const rows = page.getByRole('listbox').getByRole('option');
  const button = (name) => page.getByRole('button', { name, exact: true });
  return {
    ...running,
    ...adminOf(running),
    page,
    rows,
    button,
    editor: page.getByRole('textbox', { name: 'The mock, in YAML' }),
    press: (name) => button(name).click(),
    pick: (text) => rows.filter({ hasText: text }).last().click(),
    tab: (name) => page.getByRole('tab', { name }).click(),
    go: (name) => page.getByRole('navigation').getByRole('link', { name }).click(),
    choose: (name, value) => page.getByRole('combobox', { name, exact: true }).selectOption(value),
    sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    panel: () => expect.poll(() => page.getByRole('tabpanel').innerText()),
    clipboard: () => expect.poll(() => page.evaluate(() => navigator.clipboard.readText())),
  };
}

export const dashboard = async (context, mapping, settings, options) =>
  dashboardOf(context, await steered(mapping, settings), options);
