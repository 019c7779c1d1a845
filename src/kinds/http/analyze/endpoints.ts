import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member, Signature } from '../../../model/subject/shape';
import type { Endpoint } from '../model/endpoint';
import type { RouteSyntax } from '../model/route-pattern';
import { countVariants, MOST_VARIANTS } from '../model/route-variants';
import { labelOf, nodesOf, variantsOfPath, type DeclaredRoute } from './declared-route';
import type { RequestInputs } from './request-inputs';

/** The routes of one subject, each also as the member that scenarios call. `Details` is what a kind adds to an endpoint. */
export class Endpoints<Details extends object = object> {
  readonly endpoints: (Endpoint & Details)[] = [];
  readonly members: Member[] = [];
  readonly notes: string[] = [];

  constructor(
    private readonly builder: ShapeBuilder,
    private readonly syntax: RouteSyntax,
  ) {}

  /** `takes` is what a request carries, or for a direct call the handler's own signature. */
  add(
    route: DeclaredRoute,
    range: [number, number],
    takes: RequestInputs | Signature,
    details: Details & { member?: string },
  ): void {
    if (route.paths.length === 0) {
      const { line } = this.builder.file.getLineAndCharacterOfPosition(range[0]);
      return void this.notes.push(`The route at line ${line + 1} got no tests: its path is known only at run time.`);
    }
    const label = labelOf(route);
    // No request reaches the second of two equal routes.
    if (this.endpoints.some((each) => each.label === label)) return;
    const variants = route.paths.flatMap((path) => variantsOfPath(path, this.syntax));
    const count = Math.max(...route.paths.map((path) => countVariants(nodesOf(path, this.syntax))));
    const isDirect = 'parameters' in takes;
    if (count > MOST_VARIANTS && !isDirect)
      this.notes.push(
        `${label} has ${count} variants, so ${variants.length} are tested that cover every pair of optional segments.`,
      );
    const { inputs, signature } = isDirect ? { inputs: [], signature: takes } : takes.finish(variants);
    const method = route.method === 'all' ? 'get' : route.method;
    const endpoint = { label, method, variants, inputs, ...details, member: details.member ?? label };
    const shape = this.builder.add({ kind: 'function', signatures: [signature], hardToType: false });
    this.endpoints.push(endpoint);
    this.members.push({
      name: endpoint.member,
      label,
      shape,
      kind: 'method',
      optional: false,
      writable: false,
      used: false,
      range,
    });
  }
}
