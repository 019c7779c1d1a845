import { packageNameOf } from '../../../model/boundary/library';
import { exportOf } from '../../../model/test/reference';
import { isData } from '../../../project/files/jsonc';
import { installedPackage } from '../../../project/packages';
import type { Footprint } from '../../dom/analyze/footprint';
import { call, element, SPREAD, type Code } from '../../dom/model/code';
import type { Need } from './needs';

const FORMS = 'react-hook-form';
const NEW_FORM = call(exportOf(FORMS, 'useForm'), []);

/** Packages whose provider takes nothing from a test, each with the exports that need it, and one that does without. */
const PROVIDERS: { module: string; neededBy: RegExp; name: string; unless?: string; props?: Record<string, Code> }[] = [
  { module: 'notistack', neededBy: /^(useSnackbar|enqueueSnackbar)$/, name: 'SnackbarProvider' },
  { module: 'react-helmet-async', neededBy: /^Helmet$/, name: 'HelmetProvider' },
  {
    module: FORMS,
    neededBy: /^(use|Controller$)/,
    name: 'FormProvider',
    unless: 'useForm',
    props: { [SPREAD]: NEW_FORM },
  },
];

export function buildsOn(root: string, specifier: string, module: string): boolean {
  const peers = installedPackage(root, packageNameOf(specifier))?.manifest.peerDependencies;
  return isData(peers) && module in peers;
}

export function libraryNeeds(root: string, { packageUses }: Footprint): Need[] {
  const modules = [...new Set(packageUses.map(({ module }) => module))];
  return PROVIDERS.flatMap(({ module, neededBy, name, unless, props }) => {
    const names = packageUses.filter((use) => use.module === module).map((use) => use.name);
    const isNeeded = names.some((each) => neededBy.test(each)) || modules.some((each) => buildsOn(root, each, module));
    return isNeeded && !names.some((each) => each === name || each === unless)
      ? [{ metBy: new RegExp(`^${name}$`), provider: element(exportOf(module, name), props), inputs: [] }]
      : [];
  });
}
