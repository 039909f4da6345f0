import { section } from './structures.js';

export const mqttSettings = section('"mqtt"', {});

export const mqttAnswer = section('"mqtt"', {});
