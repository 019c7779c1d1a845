import type { FixOffer } from '../model/trace/fix-offer';
import { offersForCall } from '../model/trace/offers';
import type { TestCall } from './evidence';

export function mockingOffers({ test, node, stack }: TestCall): FixOffer[] {
  return offersForCall({ ...test, flow: [] }, node, stack).filter(({ fix }) => fix !== 'verify-call');
}
