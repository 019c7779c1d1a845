import { Injectable, signal } from '@angular/core';

export interface Member {
  token: string;
  isSuspended: boolean;
}

@Injectable({ providedIn: 'root' })
export class Session {
  readonly member = signal<Member | null>(null);
}
