import { BadRequestException, ValidationPipe, type INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import request from 'supertest';
import { StaffGuard } from '../auth/staff.guard';
import type { Order } from './order';
import { OrdersController } from './orders.controller';
import { OrdersService } from './orders.service';

function buildOrder(overrides: Partial<Order> = {}): Order {
  return { id: 1, email: 'ada@example.com', quantity: 2, status: 'shipped', ...overrides };
}

describe('OrdersController', () => {
  let orders: jest.Mocked<Pick<OrdersService, 'cancel' | 'find' | 'list' | 'place'>>;
  let guard: { canActivate: jest.Mock };
  let app: INestApplication;

  beforeEach(async () => {
    orders = { cancel: jest.fn(), find: jest.fn(), list: jest.fn(), place: jest.fn() };
    guard = { canActivate: jest.fn().mockReturnValue(true) };
    const moduleRef = await Test.createTestingModule({
      controllers: [OrdersController],
      providers: [{ provide: OrdersService, useValue: orders }],
    })
      .overrideGuard(StaffGuard)
      .useValue(guard)
      .compile();
    app = moduleRef.createNestApplication({ logger: false });
    app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
    await app.init();
  });

  afterEach(async () => {
    await app.close();
  });

  describe('GET /orders', () => {
    it('responds 200 when order.status equals status', async () => {
      // Given
      orders.list.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer())
        .get('/orders')
        .query({ status: 'shipped' });

      // Then
      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 1, email: 'ada@example.com', quantity: 2, status: 'shipped' },
      ]);
      expect(orders.list).toHaveBeenCalledTimes(1);
    });

    it('responds 200 when status is missing', async () => {
      // Given
      orders.list.mockResolvedValue([buildOrder()]);

      // When
      const response = await request(app.getHttpServer()).get('/orders');

      // Then
      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([
        { id: 1, email: 'ada@example.com', quantity: 2, status: 'shipped' },
      ]);
      expect(orders.list).toHaveBeenCalledTimes(1);
    });

    it('responds 200 when order.status differs from status', async () => {
      // Given
      orders.list.mockResolvedValue([buildOrder({ status: 'open' })]);

      // When
      const response = await request(app.getHttpServer())
        .get('/orders')
        .query({ status: 'shipped' });

      // Then
      expect(response.status).toBe(200);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual([]);
      expect(orders.list).toHaveBeenCalledTimes(1);
    });

    it('responds 500 when orders.list fails', async () => {
      // Given
      orders.list.mockRejectedValue(new Error('something went wrong'));

      // When
      const response = await request(app.getHttpServer())
        .get('/orders')
        .query({ status: 'shipped' });

      // Then
      expect(response.status).toBe(500);
      expect(response.headers['cache-control']).toBe('no-store');
      expect(response.body).toEqual({ statusCode: 500, message: 'Internal server error' });
      expect(orders.list).toHaveBeenCalledTimes(1);
    });
  });

  describe('GET /orders/:id{/details}', () => {
    it('responds 404 to /orders/:id when no order is found', async () => {
      // Given
      orders.find.mockResolvedValue(undefined);

      // When
      const response = await request(app.getHttpServer()).get('/orders/1');

      // Then
      expect(response.status).toBe(404);
      expect(response.body).toEqual({
        message: 'There is no order 1',
        error: 'Not Found',
        statusCode: 404,
      });
      expect(orders.find).toHaveBeenCalledWith(1);
    });

    it('responds 200 to /orders/:id when the order is found', async () => {
      // Given
      orders.find.mockResolvedValue(buildOrder());

      // When
      const response = await request(app.getHttpServer()).get('/orders/1');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'shipped',
      });
      expect(orders.find).toHaveBeenCalledTimes(1);
      expect(orders.find).toHaveBeenCalledWith(1);
    });

    it('responds 200 to /orders/:id/details', async () => {
      // Given
      orders.find.mockResolvedValue(buildOrder());

      // When
      const response = await request(app.getHttpServer()).get('/orders/1/details');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'shipped',
      });
      expect(orders.find).toHaveBeenCalledTimes(1);
      expect(orders.find).toHaveBeenCalledWith(1);
    });

    it('responds 400 to /orders/:id when id is invalid', async () => {
      const response = await request(app.getHttpServer()).get('/orders/invalid');

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'Validation failed (numeric string is expected)',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(orders.find).not.toHaveBeenCalled();
    });
  });

  describe('POST /orders', () => {
    it('responds 201', async () => {
      // Given
      orders.place.mockResolvedValue(buildOrder());

      // When
      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      // Then
      expect(response.status).toBe(201);
      expect(response.body).toEqual({
        id: 1,
        email: 'ada@example.com',
        quantity: 2,
        status: 'shipped',
      });
      expect(orders.place).toHaveBeenCalledTimes(1);
      expect(orders.place).toHaveBeenCalledWith({ email: 'ada@example.com', quantity: 2 });
    });

    it('responds 400 when orders.place fails', async () => {
      // Given
      orders.place.mockRejectedValue(new BadRequestException());

      // When
      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'ada@example.com', quantity: 2 });

      // Then
      expect(response.status).toBe(400);
      expect(response.body).toEqual({ message: 'Bad Request', statusCode: 400 });
      expect(orders.place).toHaveBeenCalledTimes(1);
      expect(orders.place).toHaveBeenCalledWith({ email: 'ada@example.com', quantity: 2 });
    });

    it('responds 400 when email is invalid', async () => {
      const response = await request(app.getHttpServer())
        .post('/orders')
        .send({ email: 'invalid', quantity: 2 });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: ['email must be an email'],
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(orders.place).not.toHaveBeenCalled();
    });
  });

  describe('DELETE /orders/:id', () => {
    it('responds 204', async () => {
      // Given
      orders.find.mockResolvedValue(undefined);
      orders.cancel.mockResolvedValue(undefined);

      // When
      const response = await request(app.getHttpServer()).delete('/orders/1');

      // Then
      expect(response.status).toBe(204);
      expect(orders.cancel).toHaveBeenCalledTimes(1);
      expect(orders.cancel).toHaveBeenCalledWith(1);
      expect(orders.find).toHaveBeenCalledWith(1);
    });

    it('responds 409 when order.status is "shipped"', async () => {
      // Given
      orders.find.mockResolvedValue(buildOrder());

      // When
      const response = await request(app.getHttpServer()).delete('/orders/1');

      // Then
      expect(response.status).toBe(409);
      expect(response.body).toEqual({
        message: 'The order has been shipped',
        error: 'Conflict',
        statusCode: 409,
      });
      expect(orders.find).toHaveBeenCalledTimes(1);
      expect(orders.find).toHaveBeenCalledWith(1);
    });

    it('responds 400 when id is invalid', async () => {
      const response = await request(app.getHttpServer()).delete('/orders/invalid');

      expect(response.status).toBe(400);
      expect(response.body).toEqual({
        message: 'Validation failed (numeric string is expected)',
        error: 'Bad Request',
        statusCode: 400,
      });
      expect(orders.find).not.toHaveBeenCalled();
    });

    it('responds 403 when a guard denies access', async () => {
      // Given
      guard.canActivate.mockReturnValue(false);

      // When
      const response = await request(app.getHttpServer()).delete('/orders/1');

      // Then
      expect(response.status).toBe(403);
      expect(response.body).toEqual({
        message: 'Forbidden resource',
        error: 'Forbidden',
        statusCode: 403,
      });
      expect(orders.find).not.toHaveBeenCalled();
    });
  });
});
