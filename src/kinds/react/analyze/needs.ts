import type { Member } from '../../../model/shape';
import type { Code } from '../model/code';
import type { Input } from '../model/view';

/** A provider that a subject needs above it. */
export interface Need {
  /** The names of the components by which a render helper would meet it. */
  metBy: RegExp;
  provider: Code;
  inputs: (Input & Pick<Member, 'shape'>)[];
}
