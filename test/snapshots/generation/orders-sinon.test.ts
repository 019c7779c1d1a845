import sinon from 'sinon';
import { beforeEach, describe, expect, it } from 'vitest';
import { OrderService, type Order, type OrderRepository } from './orders';

describe('OrderService', () => {
  let orders: sinon.SinonStubbedInstance<Pick<OrderRepository, 'find' | 'save'>>;
  let notify: sinon.SinonStub;
  let service: OrderService;

  beforeEach(() => {
    orders = { find: sinon.stub(), save: sinon.stub() };
    notify = sinon.stub();
    service = new OrderService(orders as unknown as OrderRepository, notify);
  });

  describe('pay', () => {
    const order: Order = { id: 42, total: 100, status: 'open' };

    beforeEach(() => {
      orders.find.resolves(order);
    });

    it('pays the order, saves it and notifies "paid 42"', async () => {
      const result = await service.pay(42);

      expect(result).toBe('paid');
      sinon.assert.calledWithExactly(orders.find, 42);
      sinon.assert.calledOnceWithExactly(orders.save, { id: 42, total: 100, status: 'paid' });
      sinon.assert.calledOnceWithExactly(notify, 'paid 42');
    });

    it('returns "skipped" and does not save the order when the order\'s status is "paid"', async () => {
      orders.find.resolves({ ...order, status: 'paid' });

      const result = await service.pay(42);

      expect(result).toBe('skipped');
      sinon.assert.notCalled(orders.save);
      sinon.assert.notCalled(notify);
    });

    it('rejects with "order not found" and does not save the order when the order is not found', async () => {
      orders.find.resolves(null);

      await expect(service.pay(42)).rejects.toThrow(new Error('order not found'));
      sinon.assert.notCalled(orders.save);
      sinon.assert.notCalled(notify);
    });

    it('returns "retry" and does not notify when orders.save fails', async () => {
      orders.save.rejects(new Error('something went wrong'));

      const result = await service.pay(42);

      expect(result).toBe('retry');
      sinon.assert.notCalled(notify);
    });
  });
});
