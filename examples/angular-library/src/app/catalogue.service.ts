import { HttpClient, type HttpErrorResponse } from '@angular/common/http';
import { computed, inject, Injectable, signal } from '@angular/core';
import type { Observable } from 'rxjs';

export interface Book {
  id: number;
  title: string;
  copies: number;
}

@Injectable({ providedIn: 'root' })
export class CatalogueService {
  private readonly http = inject(HttpClient);
  readonly books = signal<Book[]>([]);
  readonly error = signal<string | null>(null);
  readonly copyCount = computed(() => this.books().reduce((sum, book) => sum + book.copies, 0));

  load(shelfId: number): void {
    this.http.get<Book[]>(`/api/shelves/${shelfId}/books`).subscribe({
      next: (books) => this.books.set(books),
      error: ({ status }: HttpErrorResponse) => this.error.set(status === 404 ? 'No such shelf' : 'Try again later'),
    });
  }

  borrow(bookId: string, loan: { email: string; days: number }): Observable<{ dueOn: string }> {
    return this.http.post<{ dueOn: string }>(`/api/books/${bookId}/loans`, loan);
  }
}
