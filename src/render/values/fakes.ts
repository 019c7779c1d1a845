import type { Shape, Shapes, Signature } from '../../model/subject/shape';
import type { Behavior } from '../../model/test/value';
import { Scope } from './scope';
import { printCall, quote } from './syntax';

/** A function that throws, as `redirect` does, with what it was told in the message. */
export function printDeparture({ takes, says }: Behavior & { does: 'leave' }): string {
  const parameter = takes && new Scope().declare(takes);
  const message = parameter ? `\`${says} \${${parameter}}\`` : quote(says);
  return `(${parameter ?? ''}) => { throw new Error(${message}); }`;
}

/** A function that calls the callback it is given. `mock.isTyped` where it must fit the real function's type. */
export function printCallingBack(
  shapes: Shapes,
  mock: { shape: Shape; isTyped: boolean },
  args: readonly string[],
  typed: (annotation: string) => string,
): string {
  const signatures = mock.shape.kind === 'function' ? mock.shape.signatures : undefined;
  const callback = typed('(...results: unknown[]) => unknown');
  if (!mock.isTyped && signatures?.every(({ parameters }) => parameters.length === 1))
    return `(callback${typed(`: ${callback}`)}) => ${printCall('callback', args)}`;
  const takesItLast = ({ parameters }: Signature): boolean => {
    const functions = parameters.map(({ shape }) => shapes[shape]!.kind === 'function');
    return functions.at(-1) === true || !functions.includes(true);
  };
  const taken =
    signatures?.every(takesItLast) === false
      ? "args.filter((argument) => typeof argument === 'function').pop()"
      : 'args[args.length - 1]';
  return `(...args${typed(': unknown[]')}) => ${printCall(`(${taken}${typed(` as ${callback}`)})`, args)}`;
}
