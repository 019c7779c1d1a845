import type { Log, Result } from 'sarif';
import manifest from '../../package.json';
import { ITEM_LISTS, type Report, type ReportItem } from './report';
import { ruleOf } from './sarif-rules';

const LEVELS: ReportItem['level'][] = ['error', 'warning', 'note'];
/** GitHub refuses a file with more. */
const MOST_RESULTS = 25_000;
const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';

function resultOf({ kind, level, message, test, detail, file, line, column, author, fixes }: ReportItem): Result {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  // SARIF reads `[text](target)` as a link, and `{0}` as a placeholder (sections 3.11.6 and 3.11.5).
  const text = [message, test && `Test: ${test}`, detail, `Author: ${author}`]
    .filter(Boolean)
    .join('\n')
    .replace(/\[(?=[^\]]*\]\()|\](?=\()/g, '\\$&')
    .replace(/[{}]/g, '$&$&');
  return {
    ruleId: kind,
    level,
    message: { text },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri, uriBaseId: '%SRCROOT%' },
          region: { startLine: line, startColumn: column },
        },
      },
    ],
    properties: { author, fixes },
  };
}

export function sarifOf(report: Report): Log {
  const lists = new Map(ITEM_LISTS.flatMap((list) => report[list].map(({ kind }) => [kind, list] as const)));
  const rules = [...lists].map(([id, list]) => ruleOf(id, list));
  const items = ITEM_LISTS.flatMap((list) => report[list]);
  const gravest = new Set(
    items.toSorted((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level)).slice(0, MOST_RESULTS),
  );
  const text = `The ${items.length - gravest.size} least grave results are left out. The page and the JSON have them all.`;
  return {
    $schema: SCHEMA,
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: manifest.displayName, version: manifest.version, rules } },
        columnKind: 'utf16CodeUnits',
        results: items.filter((item) => gravest.has(item)).map(resultOf),
        ...(items.length > gravest.size && {
          invocations: [{ executionSuccessful: true, toolExecutionNotifications: [{ message: { text } }] }],
        }),
      },
    ],
  };
}
