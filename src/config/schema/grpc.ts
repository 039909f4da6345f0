import { section } from './structures.js';

export const grpcSettings = section('"grpc"', {});

export const grpcAnswer = section('"grpc"', {});
