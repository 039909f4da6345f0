import { expect } from '@playwright/test';
import { test } from './fixtures.js';

async function addTask(page, title) {
  await page.goto('/');
  await page.getByLabel('New task').fill(title);
  await page.getByRole('button', { name: 'Add' }).click();
}

test('a new task joins the list', async ({ page, api }) => {
  await addTask(page, 'Buy tea');

  await expect(page.getByRole('listitem')).toHaveText(['Water the plants', 'Buy tea']);
  api.verify('post-api-tasks', { exactly: 1 });
});

test('a failure to save is shown', async ({ page, api }) => {
  const saving = api.mock({ method: 'POST', path: '/api/tasks', response: { code: 500 } });
  await addTask(page, 'Buy jam');

  await expect(page.getByRole('alert')).toHaveText('The task was not saved.');
  await expect(page.getByRole('listitem')).toHaveText(['Water the plants']);
  expect(saving.calls[0].body).toBe('title=Buy+jam');
});
