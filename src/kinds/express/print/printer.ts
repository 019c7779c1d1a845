import type { Reference } from '../../../model/test/reference';
import type { Imports } from '../../../render/file/imports';
import {
  creationStepOf,
  declareVariable,
  type KindPrinter,
  type KindSuite,
  type SuitePlan,
} from '../../../render/kind-printer';
import { printCall } from '../../../render/values/syntax';
import { endpointOf } from '../../http/model/endpoint';
import { Attachments } from '../../http/print/attachments';
import { printExchange } from '../../http/print/exchange';
import { pinDate } from '../../http/print/pin-date';
import { printExport, requestToPrint } from '../../http/print/request-parts';
import { EXPRESS, EXPRESS_KIND, type ExpressRouter } from '../model/router';
import { directSuite } from './direct-calls';
import { printAttaching, printSupertestRequest, SUPERTEST_RESPONSE } from './supertest';

/** Prints tests that send requests with supertest. */
function requestSuite(
  { endpoints, isFactory, isApplication }: ExpressRouter,
  supertest: Reference,
  plan: SuitePlan,
): KindSuite {
  const variable = plan.scope.declare('app', 'server');
  const attachments = new Attachments(endpoints, plan);
  const needsHost = !isApplication || attachments.variable !== undefined;
  const needsVariable = isFactory || needsHost;
  const printHost = (imports: Imports, router: string): string => {
    const express = imports.value(EXPRESS);
    const hasBodies = !isApplication && endpoints.some(({ inputs }) => inputs.includes('body'));
    return [
      `${express}()`,
      ...(hasBodies ? [`use(${express}.json())`] : []),
      ...(attachments.variable ? [printAttaching(attachments.variable, false)] : []),
      `use(${router})`,
    ].join('.');
  };
  return {
    forbidsTables: true,
    pinClock: pinDate,
    setUp: ({ dialect, isShared }) => ({
      declarations: [
        ...attachments.declarations(dialect),
        ...declareVariable(dialect, isShared && needsVariable && variable, () =>
          dialect.imports.named('express', 'Application', true),
        ),
      ],
      before: attachments.reset(),
    }),
    construction(context, declare) {
      const { dialect, test, values } = context;
      const router = printExport(isFactory, context);
      values.setName(creationStepOf(test).id, needsVariable ? variable : router);
      if (!needsVariable) return;
      values.statements.push(`${declare}${variable} = ${needsHost ? printHost(dialect.imports, router) : router};`);
    },
    step(context, step) {
      const { dialect, values } = context;
      const endpoint = endpointOf(endpoints, step);
      if (!endpoint || step.kind !== 'method') return undefined;
      const request = requestToPrint(endpoint, step);
      attachments.assign(context, step, request);
      const agent = printCall(dialect.imports.value(supertest), [values.nameOf(step.on)]);
      return printSupertestRequest(agent, endpoint.method, request, values);
    },
    action: (context) => printExchange(endpoints, SUPERTEST_RESPONSE, context),
  };
}

export const expressPrinter: KindPrinter<ExpressRouter> = {
  name: EXPRESS_KIND,
  suite: (router, plan) =>
    router.supertest ? requestSuite(router, router.supertest, plan) : directSuite(router, plan),
};
