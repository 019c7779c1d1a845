import v8 from 'node:v8';
import { access } from './file-gates';
import { throwingGate, type Attempt, type Gate } from './gate';
import { builtinModule, processes } from './host';

const REPORT_TRIGGERS = ['reportOnFatalError', 'reportOnSignal', 'reportOnUncaughtException'];
/** The status by which `enableCompileCache`, which never throws, says that it failed. */
const CACHE_FAILED = 0;

/** Without a name, Node makes one up in the working directory. */
const writing = (file?: unknown): Attempt | undefined => access(file, true) ?? access('.', true);

function reportGates(report: object): Gate[] {
  const trigger: Gate['describe'] = ([isOn]) => (isOn ? writing() : undefined);
  return [
    throwingGate(report, 'process.report.writeReport', ([file]) =>
      file === 'stdout' || file === 'stderr' ? undefined : writing(file),
    ),
    ...REPORT_TRIGGERS.map((name) => ({ ...throwingGate(report, `process.report.${name}`, trigger), isSetter: true })),
  ];
}

/** Node's reports, snapshots, traces, caches and debugger, which write and listen without `fs` or `net`. */
export function diagnosticGates(): Gate[] {
  const moduleNamed = (name: string): object => builtinModule<object>(name) ?? {};
  return [
    ...[...new Set(processes.map(({ report }) => report))].flatMap(reportGates),
    throwingGate(v8, 'v8.writeHeapSnapshot', ([file]) => writing(file)),
    throwingGate(v8, 'v8.setHeapSnapshotNearHeapLimit', () => writing()),
    throwingGate(moduleNamed('node:trace_events'), 'trace_events.createTracing', () => writing()),
    throwingGate(moduleNamed('node:inspector'), 'inspector.open', ([port = 9229, host = 'localhost']) => ({
      kind: 'network',
      target: `${host}:${port}`,
    })),
    {
      // Without a folder it uses Node's own, among the temporary files.
      ...throwingGate(moduleNamed('node:module'), 'module.enableCompileCache', ([folder]) =>
        access(Object(folder).directory ?? folder, true),
      ),
      refuse: ({ message }) => ({ status: CACHE_FAILED, message }),
    },
  ];
}
