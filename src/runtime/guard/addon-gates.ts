import { libraryOf } from '../../libraries/libraries';
import { AddonOwner } from './addon-owner';
import { Callers } from './callers';
import { byThrowing, throwingGate, type Call, type Gate, type Gatekeeper, type Rule } from './gate';
import { GatedAddon } from './gated-addon';
import { builtinModule, processes } from './host';

interface LoadedModule {
  exports: unknown;
}

const isHarmless = ({ name }: AddonOwner): boolean => libraryOf(name)?.harmlessAddon === true;

/** A package may ask its addon for its version or set its defaults while it is imported, whoever imports it. */
function isSettingItselfUp(owner: AddonOwner, { importedFiles }: Callers): boolean {
  return importedFiles !== undefined && importedFiles.length > 0 && importedFiles.every((file) => owner.holds(file));
}

function ruleFor(owner: AddonOwner, functionName: string): Rule {
  const describe: Rule['describe'] = (_args, _self, findCallers) => {
    const callers = findCallers();
    if (callers.isLoaderHook) return undefined;
    owner.learnFrom(callers.files);
    if (isHarmless(owner) || isSettingItselfUp(owner, callers)) return undefined;
    return { kind: 'native', api: owner.name, target: functionName };
  };
  return { api: owner.name, describe, refuse: byThrowing, callsBack: true };
}

function gateAddon(keeper: Gatekeeper, module: LoadedModule, owner: AddonOwner): void {
  if (isHarmless(owner)) return;
  const value = new GatedAddon(keeper, (name) => ruleFor(owner, name)).exportsOf(module.exports);
  if (value !== module.exports) keeper.replace(module, 'exports', { value });
}

/** An addon may load, but what it does cannot be seen, so every call into it is an access. */
export function addonGates(keeper: Gatekeeper): Gate[] {
  const loaded = builtinModule<{ _cache: Record<string, LoadedModule> }>('node:module')?._cache ?? {};
  for (const [file, module] of Object.entries(loaded))
    if (file.endsWith('.node')) gateAddon(keeper, module, new AddonOwner(file));

  function load({ args, proceed }: Call): void {
    proceed(args);
    const owner = new AddonOwner(String(args[1]));
    owner.learnFrom(Callers.everyFile());
    gateAddon(keeper, args[0] as LoadedModule, owner);
  }
  return processes.map((owner) => ({ ...throwingGate(owner, 'process.dlopen', () => undefined), perform: load }));
}
