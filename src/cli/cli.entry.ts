import { Command } from 'commander';
import manifest from '../../package.json';
import { addCheckCommand } from './check';
import { addDoctorCommand } from './doctor';
import { addExplainCommand } from './explain';
import { addFixCommand } from './fix';
import { addGenerateCommand } from './generate';
import { addMcpCommand } from './mcp';
import { addReportCommand } from './report';
import { addContractsCommand, addSaveFlowCommand } from './patterns';
import { addRoutesCommand } from './routes';
import { addRunCommand } from './run';
import { addTestedSetCommand } from './tested-set';
import { addUpdateCommand } from './update';

const program = new Command('uta')
  .description(manifest.description)
  .version(manifest.version)
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));

addGenerateCommand(program);
addUpdateCommand(program);
addCheckCommand(program);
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

void program.parseAsync();
