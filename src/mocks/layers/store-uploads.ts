import { mediaType } from '../../http/headers.js';
import type { MockRequest } from '../../http/request.js';
import { andThen } from '../../http/soon.js';
import type { Delivery } from '../../responses/kind.js';
import type { Upload } from '../../responses/upload.js';
import { oncePerRequest } from '../../state/call.js';
import type { Layer } from './layer.js';

const uploads = new WeakMap<MockRequest, Upload>();

/** The files go to the disk first, so that validation and templates can see the form. */
export const receiveUploads: Layer = async ({ value, place, limits }, next) => {
  const written = value['store-uploads'];
  if (written === undefined) return next;
  const folder = place.at('store-uploads').resolve(written);
  const loaded = await import('../../responses/upload.js');
  const forwards = [value.response, ...(value.responses ?? [])].some(
    (one) => one?.forward || one?.patch,
  );

  const receive = oncePerRequest(async ({ request, exchange }) => {
    // The stream can be read only once, and only as it came.
    if (forwards || request.header('content-encoding'))
      await request.body.require(limits.requestBody);
    const upload = new loaded.Upload(folder, limits);
    uploads.set(request, upload);
    exchange?.onClose(() => upload.end());
    await upload.receive(request);
  });
  return (call) =>
    mediaType(call.request.header('content-type')) === 'multipart/form-data'
      ? receive(call).then(() => next(call))
      : next(call);
};

/** They stay only if the request gets as far as its answer. */
export const keepUploads: Layer = ({ value }, next) => {
  if (value['store-uploads'] === undefined) return next;
  return (call) =>
    andThen(
      next(call),
      (delivery): Delivery =>
        (exchange) => {
          uploads.get(call.request)?.keep();
          return delivery(exchange);
        },
    );
};
