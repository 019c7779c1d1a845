import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { memberGuard, tokenInterceptor } from './app/access';
import { App } from './app/app';
import { LoanForm } from './app/loan-form';

const routes = [{ path: 'borrow/:bookId', component: LoanForm, canActivate: [memberGuard] }];

void bootstrapApplication(App, {
  providers: [provideHttpClient(withInterceptors([tokenInterceptor])), provideRouter(routes)],
});
