import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { uta } from '../support/commands';
import { angularProject } from './projects';

const GREETING = `import { Injectable, inject } from '@angular/core';
import { Profile } from './profile';

@Injectable({ providedIn: 'root' })
export class Greeting {
  private readonly profile = inject(Profile);

  async text(): Promise<string> {
    const name = await this.profile.loadName();
    return name ? \`Hello, \${name}\` : 'Hello';
  }
}
`;

const files = {
  'src/app/greeting.ts': GREETING,
  'src/app/profile.ts': `import { Injectable } from '@angular/core';

@Injectable({ providedIn: 'root' })
export class Profile {
  async loadName(): Promise<string> {
    return (await fetch('/api/name')).text();
  }
}
`,
  'src/app/greeting.spec.ts': `import { TestBed } from '@angular/core/testing';
import { Greeting } from './greeting';

it('greets by name', async () => {
  const greeting = TestBed.inject(Greeting);

  expect(await greeting.text()).toBe('Hello, Ada');
});
`,
};

describe.runIf(wholeMatrix)('the assistant in an Angular project', () => {
  it('shows the flow, provides a double, and finds what the test leaves out', async () => {
    const project = await angularProject(files);
    const test = 'src/app/greeting.spec.ts';

    expect((await uta(project, 'run', test)).stdout).toContain('Profile.loadName');

    await uta(project, 'fix', test, '--apply', 'mock-it', '--call', 'Profile.loadName');
    expect(project.read(test)).toContain('profile.loadName.mockResolvedValue(');
    expect(project.read(test)).toContain('TestBed.overrideProvider(Profile, { useValue: profile })');

    expect((await uta(project, 'check', 'src/app/greeting.ts')).stdout).toMatch(/greeting\.ts:10/);
  });

  it('writes the tests of a folder, and updates them after a change', async () => {
    const source = GREETING.replace('./profile', '../profile');
    const project = await angularProject({
      'src/app/profile.ts': files['src/app/profile.ts'],
      'src/app/hello/greeting.ts': source,
    });

    await uta(project, 'generate', 'src/app/hello');
    fs.writeFileSync(project.path('src/app/hello/greeting.ts'), source.replace("'Hello'", "'Welcome'"));
    await uta(project, 'update', 'src/app/hello/greeting.ts', '--accept');

    expect(project.read('src/app/hello/greeting.spec.ts')).toContain("toBe('Welcome')");
  });
});
