import { actsOnInstance, type Step } from '../../../model/test/scenario';
import { isCrash } from '../../../runtime/explore/crashes';
import { resultWith, type StepContext } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import { Unbuildable } from '../../../runtime/explore/world';
import { endpointOf, type Endpoint } from '../model/endpoint';
import { requestOf, type HttpRequest } from '../model/request';
import type { HttpAnswer } from './answer';

/** One request on its way to a subject. */
export interface Sending<Route extends Endpoint = Endpoint> {
  /** What the scenario's first step made. */
  subject: unknown;
  endpoint: Route;
  request: HttpRequest;
  /** Live values for the framework's request object: the parsed `body`, and what middleware would have attached. */
  fields: { body?: unknown };
}

export interface RouteReply {
  /** Absent when no response came. */
  answer?: HttpAnswer;
  /** What a handler threw. */
  error?: unknown;
  /** Another route took the request, or none did. */
  isElsewhere: boolean;
}

/** Carries out a step that follows the construction: as a request through `send`, with the answer as its result. */
export async function runRequest<Route extends Endpoint>(
  endpoints: readonly Route[],
  step: Step,
  { world, runPlainly, started }: StepContext,
  send: (sending: Sending<Route>) => Promise<RouteReply>,
): Promise<StepResult> {
  if (step.kind === 'call') return runPlainly(step);
  const endpoint = endpointOf(endpoints, step);
  const request = endpoint && requestOf(endpoint, step.args);
  // This also rejects a wait, since between real requests time passes of its own accord.
  if (!request || step.kind !== 'method') throw new Unbuildable();
  const fields = {
    ...(request.attached && (world.build(request.attached) as object)),
    ...(request.body && { body: world.build(request.body, 'body') }),
  };
  started();
  const { answer, error, isElsewhere } = await send({ subject: world.recall(step.on), endpoint, request, fields });
  if (isCrash(error, [])) throw error;
  // The body may have grown while the handler read it.
  if (!answer || isElsewhere || !requestOf(endpoint, step.args)) throw new Unbuildable();
  return resultWith(answer, 'awaited');
}

/** Carries out a scenario's first step: takes the export itself, or calls it if it is a factory. */
export async function runCreation(
  isFactory: boolean,
  step: Step,
  { scenario, world, runPlainly }: StepContext,
): Promise<StepResult> {
  if (!isFactory && step.kind === 'call') return resultWith(world.resolve(step.callee));
  if (!actsOnInstance(scenario)) throw new Unbuildable();
  return runPlainly(step);
}
