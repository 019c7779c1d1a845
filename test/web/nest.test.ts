import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { checkout } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { example, generated, plainJest, webProject } from './projects';

const CONTROLLER = 'src/orders/orders.controller.ts';
const shop = (files = {}) => webProject(example('nest-shop'), { vitest: false, files });
const ofShop = (file: string) => fs.readFileSync(path.join(checkout, 'examples/nest-shop', file), 'utf8');

describe('NestJS', () => {
  it('tests the example through its pipes and guard', async () => {
    const project = await shop();

    const { text, titles, code, branchShare } = await generated(project, CONTROLLER);

    await expectSnapshot(text, 'web/orders.test.ts');
    expect(branchShare).toBeGreaterThanOrEqual(0.9);
    expect(titles).toEqual(
      expect.arrayContaining([
        'responds 400 when email is invalid',
        'responds 400 when orders.place fails',
        'responds 403 when a guard denies access',
        expect.stringContaining('responds 200 to /orders/:id/details'),
        expect.stringContaining('responds 404'),
      ]),
    );
    expect(code).toContain('providers:[{provide:OrdersService,useValue:orders}]');
    expect(code).toContain('awaitapp.close()');
    expect(Object.values(await plainJest(project))).toEqual(['passed']);
  });

  it.runIf(wholeMatrix)('calls the methods directly where an interceptor lets no request through', async () => {
    const project = await shop({
      'src/tenants.controller.ts': `import { Controller, Get, UseInterceptors, type NestInterceptor } from '@nestjs/common';
        import { OrdersService } from './orders/orders.service';
        class TenantInterceptor implements NestInterceptor {
          intercept(): never {
            throw new Error('No tenant is active');
          }
        }
        @Controller('tenants')
        @UseInterceptors(TenantInterceptor)
        export class TenantsController {
          constructor(private readonly orders: OrdersService) {}
          @Get()
          async count(): Promise<number> {
            return (await this.orders.list()).length;
          }
        }`,
    });

    const { code, notes } = await generated(project, 'src/tenants.controller.ts');

    expect(code).toContain('awaitcontroller.count()');
    expect(notes).toMatch(/^Most routes gave no success/);
    expect(notes).not.toContain('normal end');
  });

  it.runIf(everyFeature)(
    'fails the wired test, and not the manual one, when the module forgets a provider',
    async () => {
      const project = await shop({ 'uta.config.json': { containers: { overrides: 'fixture' } } });
      const wired = await generated(project, CONTROLLER, '--injection', 'wired', '--out', 'src/wired.spec.ts');
      await generated(
        project,
        `${CONTROLLER}#OrdersController.place`,
        '--injection',
        'manual',
        '--out',
        'src/manual.spec.ts',
      );
      await expectSnapshot(wired.text, 'web/orders-wired.test.ts');
      expect(wired.code).toContain('createTestingOrdersModule().overrideProvider(OrderStore).useValue(store)');
      expect(wired.code).not.toContain('OrdersService');
      expect(project.read('src/orders/orders.module.fixture.ts')).toContain('imports: [OrdersModule]');
      expect(await plainJest(project)).toEqual({ 'wired.spec.ts': 'passed', 'manual.spec.ts': 'passed' });

      const module = 'src/orders/orders.module.ts';
      project.write({ [module]: project.read(module).replace(/(providers: \[\s*)OrdersService,/, '$1') });

      expect(await plainJest(project)).toEqual({ 'wired.spec.ts': 'failed', 'manual.spec.ts': 'passed' });
    },
  );

  it.runIf(everyFeature)(
    'provides every kind of token, runs the lifecycle, and works round missing metadata',
    async () => {
      const files = {
        'package.json': ofShop('package.json'),
        'tsconfig.json': ofShop('tsconfig.json').replace('"emitDecoratorMetadata": true,', ''),
      };
      const project = await webProject('nest-tokens', { vitest: false, files });

      const { text, code, notes, findings, branchShare } = await generated(project, 'src/accounts.ts');

      await expectSnapshot(text, 'web/accounts.test.ts');
      expect(branchShare).toBe(1);
      for (const token of ['CURRENCY', 'getRepositoryToken(Account)', 'getModelToken(Account.name)', 'Audit'])
        expect(code).toContain(`provide:${token},`);
      expect(code).toMatch(
        /awaitmoduleRef\.close\(\).*awaitmoduleRef\.init\(\)|awaitmoduleRef\.init\(\).*awaitmoduleRef\.close\(\)/,
      );
      expect(code).toContain("Reflect.defineMetadata('design:paramtypes',[AccountsService],AccountsController)");
      expect(code).toContain("get('/konten/mine')");
      expect(code).toContain('attached={user');
      expect(code).toContain('attached={auth:{tenant');
      expect(code).toContain("expect(response.headers.location).toBe('/archive/");
      expect(notes).toContain('emitDecoratorMetadata');
      expect(findings).toMatchObject([{ kind: 'crash', message: expect.stringContaining('charAt') }]);
    },
  );
});
