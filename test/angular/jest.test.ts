import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { generated, plainJest } from '../web/projects';
import { modulesProject } from './projects';

const LINKS = `import { NgIf } from '@angular/common';
import { Component, Input } from '@angular/core';
import { RouterLink } from '@angular/router';

@Component({
  standalone: true,
  imports: [NgIf, RouterLink],
  template: \`<button routerLink="/new">Create</button> <button (click)="isOpen = true">Help</button>
    @if (isOpen) { <p>Ask at the depot</p> } <p *ngIf="showsHours">Open until six</p>\`,
})
export class LinksComponent {
  @Input() showsHours = true;
  isOpen = false;
}
`;

describe.runIf(wholeMatrix)('Angular 17 with zone.js under jest-preset-angular', () => {
  it('declares a component with the pipes of its module, and calls the methods that its page does not', async () => {
    const project = await modulesProject();

    const { code, titles, notes, branchShare } = await generated(project, 'src/app/parcel-list.component.ts');

    expect({ notes, branchShare }).toEqual({ notes: '', branchShare: 1 });
    expect(code).toContain('declarations:[ParcelListComponent,WeightPipe]');
    expect(code).not.toMatch(/ParcelsModule|SharedModule|undefined\);expect/);
    expect(code).toContain("describe('ParcelListComponentwithoutitstemplate'");
    expect(code).toContain('component.printed.subscribe(onPrinted)');
    expect(titles).toContainEqual(expect.stringMatching(/"Already on its way".* 409/));
    expect(await plainJest(project)).toEqual({ 'parcel-list.component.spec.ts': 'passed' });
  });

  it('tests a guard, a resolver and an interceptor that are classes', async () => {
    const { code, titles, branchShare } = await generated(await modulesProject(), 'src/app/routing.ts');

    expect(branchShare).toBe(1);
    expect(titles).toContainEqual(expect.stringMatching(/^redirects to \/depots when/));
    expect(titles).toContainEqual(expect.stringMatching(/navigates to \/parcels when .* fails$/));
    expect(code).toContain('expect(parcelService.find).toHaveBeenCalledWith(42)');
    expect(code).toContain('{provide:HTTP_INTERCEPTORS,useClass:DepotInterceptor,multi:true}');
    expect(code).toContain("expect(req.request.headers.has('X-Depot')).toBe(false)");
  });

  it('takes its config from @angular-builders/jest, and goes on after a navigation that fails', async () => {
    const test = { builder: '@angular-builders/jest:run', options: { tsConfig: 'tsconfig.spec.json' } };
    const project = await modulesProject({
      'package.json': { scripts: { test: 'ng test' } },
      'angular.json': { projects: { depot: { root: '', architect: { test } } } },
      'src/app/links.component.ts': LINKS,
    });
    fs.rmSync(project.path('jest.config.js'));

    const { titles, notes } = await generated(project, 'src/app/links.component.ts');

    expect(notes).toBe('');
    expect(titles).toContainEqual(expect.stringMatching(/"Ask at the depot" after clicking "Help"/));
    expect(titles).toContainEqual(expect.stringMatching(/"Open until six" when showsHours is false/));
  });
});
