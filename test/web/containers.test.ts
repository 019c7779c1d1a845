import { describe, expect, it } from 'vitest';
import { expectSnapshot } from '../support/snapshots';
import { generated, webProject } from './projects';

const SOURCE = 'src/pricing.ts';

async function withSettings(settings: object, ...flags: string[]) {
  return generated(await webProject('containers', { files: { 'uta.config.json': settings } }), SOURCE, ...flags);
}

describe('Inversify and tsyringe', () => {
  it('passes doubles by hand unless told otherwise, between the initialiser and the teardown', async () => {
    const { text, code } = await withSettings({});

    await expectSnapshot(text, 'web/pricing-manual.test.ts');
    expect(code).toMatch(/=newQuotes\([^;]*\);awaitquotes\.start\(\);/);
    expect(code).toMatch(/afterEach\(\(\)=>\{quotes\??\.stop\(\);/);
  });

  it('leaves the lifecycle out with skipLifecycle', async () => {
    const { code } = await withSettings({ skipLifecycle: true });

    expect(code).not.toContain('afterEach');
    expect(code.slice(code.indexOf("describe('quote'"))).not.toContain('.start()');
  });

  it('gives each token a double in a container, beside the extra providers', async () => {
    const settings = { injection: 'container', containers: { providers: ['src/parts.ts#RemoteRates'] } };

    const { text, code } = await withSettings(settings);

    await expectSnapshot(text, 'web/pricing-container.test.ts');
    expect(code).toContain('.bind<unknown>(TYPES.Rates).toConstantValue(rates)');
    expect(code).toContain('.bind(RemoteRates).toSelf()');
    expect(code).toContain('.unbindAllAsync()');
    expect(code).toContain('.registerInstance<unknown>(Fees,fees)');
  });

  it('overrides only what reaches outside in the real wiring', async () => {
    const { text, code } = await withSettings({}, '--injection', 'wired');

    await expectSnapshot(text, 'web/pricing-wired.test.ts');
    expect(code).toContain('.load(pricingModule)');
    expect(code).toContain('.rebind<unknown>(TYPES.Rates).toConstantValue(rates)');
    expect(code).toContain('registerPricing(');
    expect(code).toContain(".registerInstance<unknown>('Rates',rates)");
    expect(code).not.toContain('Fees');
  });
});
