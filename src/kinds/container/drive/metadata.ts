import type { Modules } from '../../../runtime/explore/modules';
import { PARAMETER_TYPES, type Container } from '../model/container';

interface Metadata {
  getMetadata?(key: string, target: unknown): unknown[] | undefined;
  defineMetadata(key: string, value: unknown, target: unknown): void;
}

/** `Reflect`, as reflect-metadata extends it. */
export const metadata = Reflect as unknown as Metadata;

/** Whether the compiler left out parameter types that the container needs. */
export function lacksMetadata({ providers }: Container, modules: Modules): boolean {
  return providers.some(
    ({ reference, parameterTypes }) =>
      parameterTypes && metadata.getMetadata?.(PARAMETER_TYPES, modules.resolve(reference)) === undefined,
  );
}
