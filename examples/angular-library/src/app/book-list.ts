import { Component, input, output } from '@angular/core';
import type { Book } from './catalogue.service';

@Component({
  selector: 'app-book-list',
  template: `
    <ul>
      @for (book of books(); track book.id) {
        <li>
          {{ book.title }}
          @if (book.copies > 0) {
            <button (click)="chosen.emit(book.id)">Borrow {{ book.title }}</button>
          } @else {
            <em>All copies are out</em>
          }
        </li>
      } @empty {
        <li>This shelf is empty</li>
      }
    </ul>
  `,
})
export class BookList {
  readonly books = input.required<Book[]>();
  readonly chosen = output<number>();
}
