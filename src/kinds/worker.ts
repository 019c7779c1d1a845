import type { KindDriver } from '../search/kind-driver';
import { containerDriver } from './container/drive/driver';
import { expressDriver } from './express/drive/driver';
import { lifecycleDriver } from './lifecycle/drive/driver';
import { nestDriver } from './nest/drive/driver';

export const DRIVERS: readonly KindDriver[] = [expressDriver, containerDriver, nestDriver, lifecycleDriver];
