import type { Diagram, DiagramProblem, Element, Fragment, Participant } from '../../model/subject/diagram';

const MOST_LINES = 5000;
const DEEPEST = 50;

const NAME = String.raw`"[^"]+"|[\p{L}\p{N}_$.]+`;
const MERMAID_MESSAGE = /^([^:]+?)\s*(--?)(?:>>|>|x|\))\s*[+-]?\s*([^:]+?)\s*:(.*)$/u;
const PLANT_MESSAGE = new RegExp(
  String.raw`^(${NAME}|\[)?\s*[ox]?(<{0,2})(-(?:\[[^\]]*\])?-?)([>\\/]{0,2})(?:[ox](?=\s))?\s*(${NAME}|\])?\s*(?:\+\+|--|\*\*|!!|#\w+|\s)*(?::(.*))?$`,
  'u',
);
const DECLARATION = /^(?:create\s+)?(participant|actor|boundary|control|entity|database|collections|queue)\s+(.+)$/;
const FRAGMENT = /^(alt|opt|break|loop|par|critical|group|rect|box)\b\s*(.*)$/;
const NEXT_BRANCH = /^(else|and|option)\b\s*(.*)$/;
const STUB_NOTE = /^note\s+(?:over|(?:left|right) of)\s+([^:,]+?)\s*:\s*(.+?)\s+(?:is|are) stubbed$/i;
const NO_MEANING =
  /^(%%|'|!|==|\.\.\.|\|\|)|^(autonumber|autoactivate|activate|deactivate|create|destroy|[rh]?note|ref|links?|properties|skinparam|hide|show|header|footer|scale|caption|newpage|accTitle|accDescr)\b/i;
/** PlantUML's blocks of free text: how each starts, and how it ends. */
const TEXT_BLOCKS: [RegExp, RegExp][] = [
  [/^[rh]?note\b[^:]*$/i, /^end\s?[rh]?note$/i],
  [/^(ref over[^:]*|legend\b.*|title|header|footer)$/, /^end\s?(ref|legend|title|header|footer)$/],
  [/^(skinparam|accDescr)\b.*\{$/, /\}$/],
  [/^\/'(?!.*'\/$)/, /'\/$/],
];

function unquoted(name: string): string {
  return name.trim().replace(/^"(.*)"$/, '$1');
}

/** Mermaid spells `;` and `#` as entities, since they would end a statement. */
function decoded(text: string): string {
  const entities: Record<string, string> = { quot: '"', lt: '<', gt: '>', amp: '&' };
  return text.replace(
    /#(\d{1,5}|quot|lt|gt|amp);/g,
    (_, code: string) => entities[code] ?? String.fromCharCode(Number(code)),
  );
}

/** Reads one diagram, line by line. */
class DiagramReader {
  readonly diagram: Diagram;
  private readonly open: Fragment[] = [];
  /** The calls that PlantUML's `return` may answer. */
  private readonly unanswered: [from: string, to: string][] = [];
  private textEnd: RegExp | undefined;
  private isTooBig = false;

  constructor(
    private readonly isMermaid: boolean,
    line: number,
    title: string | undefined,
    private readonly problems: DiagramProblem[],
  ) {
    this.diagram = { title, line, participants: [], body: [] };
  }

  read(text: string, line: number): void {
    if (this.isTooBig) return;
    this.isTooBig = line - this.diagram.line > MOST_LINES || this.open.length > DEEPEST;
    if (this.isTooBig) {
      const message = `A diagram may have ${MOST_LINES} lines, and blocks ${DEEPEST} deep. Split it into several.`;
      this.open.length = 0;
      return void this.problems.push({ line, message });
    }
    if (this.textEnd) {
      if (this.textEnd.test(text)) this.textEnd = undefined;
      return;
    }
    this.textEnd = TEXT_BLOCKS.find(([start]) => start.test(text))?.[1];
    if (this.textEnd || text === '' || /^(%%|\/?')/.test(text)) return;
    if (!this.structure(text, line) && !this.message(text, line) && !NO_MEANING.test(text))
      this.problems.push({ line, message: `"${text}" is nothing that a sequence diagram has.` });
  }

  finish(): Diagram {
    for (const { line } of this.open) this.problems.push({ line, message: 'This block has no "end".' });
    return this.diagram;
  }

  private get body(): Element[] {
    return this.open.at(-1)?.branches.at(-1)!.body ?? this.diagram.body;
  }

  private structure(text: string, line: number): boolean {
    // A participant may have a name such as `queue` or `box`.
    if (/^\w+\s*<?-/.test(text)) return false;
    const [title, declaration, fragment, branch, note] = [
      /^title:?\s+(.+)$/,
      DECLARATION,
      FRAGMENT,
      NEXT_BRANCH,
      STUB_NOTE,
    ].map((pattern) => pattern.exec(text));
    if (title) this.diagram.title = decoded(title[1]!);
    else if (declaration) this.declare(declaration[2]!, declaration[1] === 'actor', line);
    else if (note) this.participant(note[1]!, line).stubbed.push(...note[2]!.split(/,\s*|\s+and\s+/));
    else if (fragment) {
      const kind = (['alt', 'opt', 'break', 'loop'] as const).find((each) => each === fragment[1]) ?? 'group';
      const opened: Fragment = { kind, line, branches: [{ label: decoded(fragment[2]!), body: [] }] };
      this.body.push(opened);
      this.open.push(opened);
    } else if (branch && this.open.length > 0) {
      const current = this.open.at(-1)!;
      if (branch[1] === 'option') current.kind = 'alt';
      current.branches.push({ label: decoded(branch[2]!), body: [] });
    } else return /^end\b/.test(text) && this.open.pop() !== undefined;
    return true;
  }

  /** Mermaid has `id as Label`. PlantUML has `Label as id`, or `id as "Label"`. */
  private declare(text: string, isActor: boolean, line: number): void {
    const bare = text.replace(/\s*(<<.*?>>|@\{.*\}|\s#\w+|\border \d+)/g, '');
    const [first, second = first] = bare.split(/\s+as\s+/) as [string, string?];
    const [id, label] = this.isMermaid || second.startsWith('"') ? [first, second] : [second, first];
    Object.assign(this.participant(id, line), { label: unquoted(label), isActor });
  }

  private participant(name: string, line: number): Participant {
    const { participants } = this.diagram;
    const id = unquoted(name);
    // PlantUML's arrows from and to the margin stand for someone outside.
    if (!participants.some((each) => each.id === id))
      participants.push({ id, label: id, isActor: id === '', stubbed: [], line });
    return participants.find((each) => each.id === id)!;
  }

  private message(text: string, line: number): boolean {
    const add = (from: string, to: string, isReply: boolean, said: string): true => {
      const [sender, receiver] = [from, to].map((name) => this.participant(name.replace(/^[[\]]$/, ''), line).id) as [
        string,
        string,
      ];
      if (!isReply) this.unanswered.push([sender, receiver]);
      else if (this.unanswered.at(-1)?.[0] === receiver) this.unanswered.pop();
      this.body.push({ kind: 'message', from: sender, to: receiver, isReply, text: said.trim(), line });
      return true;
    };
    if (this.isMermaid) {
      const [, from, dashes, to, said] = (!/^note\s/i.test(text) && MERMAID_MESSAGE.exec(text)) || [];
      return from !== undefined && add(from, to!, dashes === '--', decoded(said!.replace(/(?<!#\w{1,5});$/, '')));
    }
    const call = /^return\b/.test(text) ? this.unanswered.at(-1) : undefined;
    if (call) return add(call[1], call[0], true, text.slice('return'.length));
    const [match, left = '', back, shaft, ahead, right = '', said = ''] = PLANT_MESSAGE.exec(text) ?? [];
    if (!match || (!back && !ahead)) return false;
    const isReply = shaft!.replace(/\[.*\]/, '') === '--';
    return back && !ahead ? add(right, left, isReply, said) : add(left, right, isReply, said);
  }
}

/** The sequence diagrams in a Mermaid, PlantUML or Markdown file. In Markdown, a heading titles the diagram below it. */
export function readDiagrams(text: string): { diagrams: Diagram[]; problems: DiagramProblem[] } {
  const diagrams: Diagram[] = [];
  const problems: DiagramProblem[] = [];
  let reader: DiagramReader | undefined;
  let heading: string | undefined;
  let known = 0;
  const close = (): void => {
    const diagram = reader?.finish();
    // PlantUML starts every kind of diagram alike, so one without messages is of another kind.
    if (diagram?.body.length) diagrams.push(diagram);
    else if (diagram) problems.length = known;
    if (diagram) heading = undefined;
    known = problems.length;
    reader = undefined;
  };
  for (const [index, line] of text
    .split(/\r\n?|\n/)
    .map((each) => each.trim())
    .entries()) {
    const starts = /^(?:sequenceDiagram\b|@startuml\b\s*(.*)|(?:```|~~~)\s*(?:plantuml|puml)\b)/.exec(line);
    if (starts) reader = new DiagramReader(line.startsWith('s'), index + 1, starts[1] || heading, problems);
    else if (/^(```|~~~|@enduml)/.test(line)) close();
    else if (reader && /^(class|interface|abstract|enum|state|usecase|component|package)\s+["\w]/.test(line))
      [reader, problems.length] = [undefined, known];
    else if (reader) reader.read(line, index + 1);
    else heading = /^(?:#+|title:)\s+(.+?)[\s#]*$/.exec(line)?.[1] ?? heading;
  }
  close();
  return { diagrams, problems };
}
