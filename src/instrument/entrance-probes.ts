import type { Function as FunctionNode, Node } from '@babel/types';
import type { Entrance } from '../model/exchange/examples';
import { TRACER } from '../model/trace/site';
import { keyName } from './call-probes-names';
import type { EditedSource } from './edited-source';
import type { Path } from './walk';

function nameOfParameter(parameter: Node): string {
  if (parameter.type === 'TSParameterProperty') return nameOfParameter(parameter.parameter);
  if (parameter.type === 'AssignmentPattern') return nameOfParameter(parameter.left);
  return parameter.type === 'Identifier' ? parameter.name : '';
}

function entranceOf({ node, parent }: Path, fn: FunctionNode): Entrance {
  const holder = ('key' in node || fn.type === 'FunctionDeclaration' ? node : parent?.node) as {
    key?: Node;
    id?: Node;
  };
  const named = holder.key ?? holder.id;
  return {
    offset: fn.start!,
    name: named ? keyName(named, false) : undefined,
    parameters: fn.params.map(nameOfParameter).filter((name) => name !== 'this'),
    constructs: ('kind' in fn && fn.kind === 'constructor') || undefined,
  };
}

/**
 * Has a function report its own calls to the recorder (runtime/examples), since a framework or a container calls it from
 * where no probe can be. It must precede the function's other probes.
 */
export function probeEntrance(source: EditedSource, path: Path, fn: FunctionNode): void {
  const entrance = JSON.stringify(entranceOf(path, fn));
  if (fn.type === 'ArrowFunctionExpression' || fn.type === 'FunctionExpression')
    return source.wrap(fn, `${TRACER}.watches(${entrance}, `, ')');
  if (fn.generator || ('kind' in fn && (fn.kind === 'get' || fn.kind === 'set'))) return;
  const [start, end] = [fn.body.directives.at(-1)?.end ?? fn.body.start! + 1, fn.body.end! - 1];
  if ('kind' in fn && fn.kind === 'constructor') {
    source.edits.appendLeft(start, `;${TRACER}.constructs(${entrance}, arguments);`);
    source.edits.appendRight(end, `;${TRACER}.constructed(this);`);
    return;
  }
  source.edits.appendLeft(
    start,
    `;return ${TRACER}.enters(${entrance}, this, arguments, ${fn.async ? 'async ' : ''}() => {`,
  );
  source.edits.appendRight(end, '});');
}
