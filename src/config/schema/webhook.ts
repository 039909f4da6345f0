import type * as z from 'zod';
import { fullUrl, when } from './content.js';
import { headers, method } from './http.js';
import { atMostOne, section } from './structures.js';
import { data, delay, positiveDuration, text } from './values.js';

export const webhook = section(
  'a webhook',
  () => ({
    url: fullUrl,
    method: method.optional().describe('Default: POST.'),
    headers: headers.optional(),
    json: data.optional().describe('A value to send as JSON. Its texts are templates.'),
    template: text.optional().describe('Handlebars text to send.'),
    raw: text.optional().describe('Exact text to send.'),
    when: when.optional(),
    delay: delay.optional().describe('How long after the answer to call.'),
    timeout: positiveDuration.optional().describe('Default: 10s.'),
  }),
  { body: 'The body goes in "json", "template" or "raw".', if: 'Use "when".' },
).superRefine(atMostOne(['json', 'template', 'raw'], 'the webhook'));

export type WebhookConfig = z.output<typeof webhook>;
