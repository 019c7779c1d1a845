import type { KindDriver } from '../search/kind-driver';
import { componentDriver } from './angular/drive/component-driver';
import { injectableDriver } from './angular/drive/injectable-driver';
import { containerDriver } from './container/drive/driver';
import { expressDriver } from './express/drive/driver';
import { fastifyDriver } from './fastify/drive';
import { honoDriver } from './hono/drive';
import { lifecycleDriver } from './lifecycle/drive/driver';
import { nestDriver } from './nest/drive/driver';
import { reactDriver } from './react/drive/driver';
import { vueDriver } from './vue/drive/driver';

export const DRIVERS: readonly KindDriver[] = [
  componentDriver,
  injectableDriver,
  expressDriver,
  fastifyDriver,
  honoDriver,
  containerDriver,
  nestDriver,
  lifecycleDriver,
  reactDriver,
  vueDriver,
];
