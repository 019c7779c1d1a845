import type { HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { Router, type CanActivateFn } from '@angular/router';
import { Session } from './session';

export const memberGuard: CanActivateFn = (_route, state) => {
  const member = inject(Session).member();
  if (!member) return inject(Router).createUrlTree(['/login'], { queryParams: { next: state.url } });
  return !member.isSuspended;
};

export const tokenInterceptor: HttpInterceptorFn = (request, next) => {
  const member = inject(Session).member();
  return next(member ? request.clone({ setHeaders: { Authorization: `Bearer ${member.token}` } }) : request);
};
