import { ts } from 'ts-morph';
import { blanked, scriptBlocksOf, scriptOf } from '../../model/source-format';
import { camelized, templateOf } from '../../project/files/template';
import { visitAll } from './symbols';
import { templateStatements } from './template-code';

const VUE = "import('vue')";
/** Takes the place of `export default`, and is no longer. */
const OWN_DEFAULT = 'const _o=_dc(';

/** A call at the top of `<script setup>` that the compiler replaces. */
export function macroCallsIn(script: ts.SourceFile, name: string): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  visitAll(script, (node) => ts.isCallExpression(node) && node.expression.getText() === name && calls.push(node));
  return calls;
}

export function modelNameOf({ arguments: [name] }: ts.CallExpression): string {
  return name && ts.isStringLiteralLike(name) ? camelized(name.text) : 'modelValue';
}

function modelType(call: ts.CallExpression): string {
  const options = call.arguments.find(ts.isObjectLiteralExpression)?.getText() ?? '';
  const byOptions = `ReturnType<typeof __model${call.pos}>['value']`;
  const optional = /\brequired:\s*true/.test(options) ? '' : '?';
  return `{ ${JSON.stringify(modelNameOf(call))}${optional}: ${call.typeArguments?.[0]?.getText() ?? byOptions} }`;
}

/** A test cannot name a component's type parameters, so each stands for its constraint or default. */
function genericAliases(generic: string): string[] {
  const [declaration] = ts.createSourceFile('', `type A<${generic}> = 0`, ts.ScriptTarget.Latest, true).statements;
  return ((declaration as ts.TypeAliasDeclaration).typeParameters ?? []).map(
    (each) => `type ${each.name.text} = ${(each.constraint ?? each.default)?.getText() ?? 'string'};`,
  );
}

/** The script with its default export in the variable `_o`, given to `defineComponent` where there is room for that. */
function withOwnDefault(script: ts.SourceFile): string | undefined {
  const exported = script.statements.find(ts.isExportAssignment)?.expression;
  if (!exported) return undefined;
  const { text } = script;
  const [start, end] = [exported.parent.getStart(), exported.getStart()];
  const rest = text.slice(exported.end);
  const wraps = ts.isObjectLiteralExpression(exported) && /^[\r\n]*[; ]/.test(rest);
  const head = wraps ? OWN_DEFAULT : OWN_DEFAULT.replace(/=.*/, '=');
  const opening = head + blanked(text.slice(start + head.length, end));
  return text.slice(0, start) + opening + exported.getText() + (wraps ? rest.replace(/[; ]/, ')') : rest);
}

/** The names that the statements give to variables, and to imports. */
function namesIn({ statements }: ts.SourceFile): Record<'variables' | 'imports', string[]> {
  const bound = (name: ts.BindingName): string[] =>
    ts.isIdentifier(name) ? [name.text] : name.elements.flatMap((each) => ('name' in each ? bound(each.name) : []));
  const declarations = statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
  const clauses = statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => importClause ?? []);
  return {
    variables: declarations.flatMap(({ name, initializer }) => (ts.isFunctionLike(initializer) ? [] : bound(name))),
    imports: clauses.flatMap((clause) => clause.getText().match(/[\w$]+/g) ?? []),
  };
}

function propsDeclarations(script: ts.SourceFile): string[] {
  const [props] = macroCallsIn(script, 'defineProps');
  const models = macroCallsIn(script, 'defineModel');
  const declared = props?.typeArguments?.[0]?.getText() ?? "InstanceType<ReturnType<typeof __runtime>>['$props']";
  return [
    `const __runtime = () => _dc({ props: ${props?.arguments[0]?.getText() ?? '{}'} });`,
    ...models.map((call) => `const __model${call.pos} = () => ${call.getText()};`),
    `type __Props = ${[`(${declared})`, ...models.map(modelType)].join(' & ')};`,
  ];
}

/** As `vue-tsc` has it: a class with the declared slots or, with type parameters, a function. */
function componentType(script: ts.SourceFile, isGeneric = false): string {
  const slots = macroCallsIn(script, 'defineSlots')[0]?.typeArguments?.[0]?.getText();
  if (!isGeneric) return `${VUE}.DefineComponent<__Props>${slots ? ` & (new () => { $slots: ${slots} })` : ''}`;
  const context = `{ attrs: any; emit: any; slots: ${slots ?? 'any'} }`;
  return `(props: __Props & ${VUE}.PublicProps, context?: ${context}) => ${VUE}.VNode`;
}

/**
 * A component's file as TypeScript: its script where it stands, and after the file's end the component's type and the
 * code of its template, in which refs are unwrapped and props are variables.
 */
export function componentCode(source: string, file: string): { text: string; kind: ts.ScriptKind } {
  const { text, ending } = scriptOf(source, file);
  const kind = ending.endsWith('x') ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
  const script = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true, kind);
  const setup = scriptBlocksOf(source).find(({ attributes }) => attributes.has('setup'));
  const rewritten = withOwnDefault(script);
  const hasOptions = rewritten !== undefined && !setup;
  const { variables, imports } = namesIn(script);
  const { code, names } = templateStatements(templateOf(source, file), imports);
  const own = setup ? names.filter((name) => variables.includes(name)) : [];
  const declared = new Set(
    setup ? [...variables, ...imports, ...(text.match(/(?<=\b(function|const|enum) )[\w$]+/g) ?? [])] : [],
  );
  const ofInstance = names.filter((name) => !declared.has(name));
  const tail = [
    `declare const _dc: typeof ${VUE}.defineComponent, __each: typeof ${VUE}.renderList;`,
    ...genericAliases(setup?.attributes.get('generic') ?? ''),
    ...(hasOptions ? [] : propsDeclarations(script)),
    `type __Instance = ${hasOptions ? 'InstanceType<typeof _o>' : `__Props & ${VUE}.ComponentPublicInstance`};`,
    `type __Own = ${VUE}.ShallowUnwrapRef<{ ${own.map((name) => `${name}: typeof ${name}`).join('; ')} }>;`,
    `function __template({ ${ofInstance.join(', ')} }: __Instance, { ${own.join(', ')} }: __Own) {\n${code}\n}`,
    `export default {} as ${hasOptions ? 'typeof _o' : componentType(script, setup?.attributes.has('generic'))};`,
  ];
  return { text: [rewritten ?? text, ...tail].join('\n'), kind };
}
