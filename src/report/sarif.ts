import type { Log, Result } from 'sarif';
import manifest from '../../package.json';
import { ITEM_LISTS, type Report, type ReportItem } from './report';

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
  const rules = [...lists].map(([id, list]) => ({
    id,
    shortDescription: { text: id.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase()) },
    properties: { tags: [list] },
  }));
  return {
    $schema: SCHEMA,
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: manifest.displayName, version: manifest.version, rules } },
        columnKind: 'utf16CodeUnits',
        results: ITEM_LISTS.flatMap((list) => report[list].map(resultOf)),
      },
    ],
  };
}
