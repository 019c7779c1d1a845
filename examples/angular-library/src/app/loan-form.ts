import { Component, inject, signal } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { ActivatedRoute, Router } from '@angular/router';
import { CatalogueService } from './catalogue.service';

@Component({ selector: 'app-loan-form', imports: [ReactiveFormsModule], templateUrl: './loan-form.html' })
export class LoanForm {
  private readonly catalogue = inject(CatalogueService);
  private readonly router = inject(Router);
  private readonly bookId = inject(ActivatedRoute).snapshot.paramMap.get('bookId')!;
  protected readonly problem = signal('');
  protected readonly form = inject(NonNullableFormBuilder).group({
    email: ['', [Validators.required, Validators.email]],
    days: [14, Validators.max(28)],
  });

  protected submit(): void {
    if (this.form.invalid) return this.problem.set('Enter your email and at most 28 days');
    this.catalogue.borrow(this.bookId, this.form.getRawValue()).subscribe({
      next: () => void this.router.navigate(['/loans']),
      error: () => this.problem.set('We could not lend you the book'),
    });
  }
}
