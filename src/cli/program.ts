import { Command } from 'commander';
import manifest from '../../package.json';
import { addCheckCommand } from './check';
import { addDoctorCommand } from './doctor';
import { addExplainCommand } from './explain';
import { addFactsCommand } from './facts';
import { addFixCommand } from './fix';
import { addGenerateCommand } from './generate';
import { addMcpCommand } from './mcp';
import { addContractsCommand, addSaveFlowCommand } from './patterns';
import { addReportCommand } from './report';
import { addRoutesCommand } from './routes';
import { addRunCommand } from './run';
import { addTestedSetCommand } from './tested-set';
import { addUpdateCommand } from './update';
import { addVerifyCommand } from './verify';

/** Defines the `uta` command. docs/commands.md is made from these definitions. */
export function createProgram(): Command {
  const program = new Command('uta')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

  addGenerateCommand(program);
  addUpdateCommand(program);
  addCheckCommand(program);
  addVerifyCommand(program);
  addFactsCommand(program);
  addRunCommand(program);
  addFixCommand(program);
  addExplainCommand(program);
  addReportCommand(program);
  addRoutesCommand(program);
  addContractsCommand(program);
  addSaveFlowCommand(program);
  addTestedSetCommand(program);
  addMcpCommand(program);
  addDoctorCommand(program);
  return program;
}
