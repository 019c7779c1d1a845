import express from 'express';
import type { Application } from 'express';
import request from 'supertest';
import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import type { House, HouseService } from './house.service';
import { housesRouter } from './houses.router';

function buildHouse(overrides: Partial<House> = {}): House {
  return { id: 'house-1', city: 'London', price: 100, ...overrides };
}

describe('housesRouter', () => {
  let houses: Mocked<Pick<HouseService, 'add' | 'find' | 'remove' | 'search'>>;
  let app: Application;

  beforeEach(() => {
    houses = { add: vi.fn(), find: vi.fn(), remove: vi.fn(), search: vi.fn() };
    app = express().use(express.json()).use(housesRouter(houses));
  });

  describe('GET /houses', () => {
    it('responds 400 when limit is below 1', async () => {
      const response = await request(app).get('/houses').query({ limit: 0 });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({ error: 'limit must be at least 1' });
    });

    it('responds 200 when query.limit is missing', async () => {
      // Given
      houses.search.mockResolvedValue([buildHouse()]);

      // When
      const response = await request(app).get('/houses').query({ city: 'London' });

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual([{ id: 'house-1', city: 'London', price: 100 }]);
      expect(houses.search).toHaveBeenCalledWith('London', 20);
    });

    it('responds 200 when limit is exactly 1', async () => {
      // Given
      houses.search.mockResolvedValue([buildHouse()]);

      // When
      const response = await request(app).get('/houses').query({ limit: 1, city: 'London' });

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual([{ id: 'house-1', city: 'London', price: 100 }]);
      expect(houses.search).toHaveBeenCalledWith('London', 1);
    });

    it('responds 500 when houses.search fails', async () => {
      // Given
      houses.search.mockRejectedValue(new Error('something went wrong'));

      // When
      const response = await request(app).get('/houses').query({ city: 'London' });

      // Then
      expect(response.status).toBe(500);
      expect(houses.search).toHaveBeenCalledExactlyOnceWith('London', 20);
    });
  });

  describe('GET /houses/[preview/][small/]{id}', () => {
    it('responds 200 to /houses/small/:id when path contains "/small/"', async () => {
      // Given
      houses.find.mockResolvedValue(buildHouse());

      // When
      const response = await request(app).get('/houses/small/house-1');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 'house-1',
        city: 'London',
        price: 100,
        photo: '/photos/house-1-small.jpg',
      });
      expect(houses.find).toHaveBeenCalledWith('house-1');
    });

    it('responds 404 to /houses/:id when no house is found', async () => {
      // Given
      houses.find.mockResolvedValue(undefined);

      // When
      const response = await request(app).get('/houses/house-1');

      // Then
      expect(response.status).toBe(404);
      expect(response.body).toEqual({ error: 'no such house' });
      expect(houses.find).toHaveBeenCalledExactlyOnceWith('house-1');
    });

    it('responds 200 to /houses/preview/:id when path contains "/preview/"', async () => {
      // Given
      houses.find.mockResolvedValue(buildHouse());

      // When
      const response = await request(app).get('/houses/preview/house-1');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({ city: 'London', photo: '/photos/house-1.jpg' });
      expect(houses.find).toHaveBeenCalledExactlyOnceWith('house-1');
    });

    it('responds 200 to /houses/:id', async () => {
      // Given
      houses.find.mockResolvedValue(buildHouse());

      // When
      const response = await request(app).get('/houses/house-1');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({
        id: 'house-1',
        city: 'London',
        price: 100,
        photo: '/photos/house-1.jpg',
      });
      expect(houses.find).toHaveBeenCalledExactlyOnceWith('house-1');
    });

    it('responds 200 to /houses/preview/small/:id', async () => {
      // Given
      houses.find.mockResolvedValue(buildHouse());

      // When
      const response = await request(app).get('/houses/preview/small/house-1');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({ city: 'London', photo: '/photos/house-1-small.jpg' });
      expect(houses.find).toHaveBeenCalledExactlyOnceWith('house-1');
    });
  });

  describe('POST /houses', () => {
    it('responds 201', async () => {
      // Given
      houses.add.mockResolvedValue(buildHouse());

      // When
      const response = await request(app).post('/houses').send({ city: 'London', price: 100 });

      // Then
      expect(response.status).toBe(201);
      expect(response.headers.location).toBe('/houses/house-1');
      expect(response.body).toEqual({ id: 'house-1', city: 'London', price: 100 });
      expect(houses.add).toHaveBeenCalledExactlyOnceWith('London', 100);
    });

    it('responds 400 when price is not a number', async () => {
      const response = await request(app).post('/houses').send({ city: 'London', price: '3' });

      expect(response.status).toBe(400);
      expect(response.body).toEqual({ error: 'city and price are required' });
    });
  });

  describe('DELETE /houses/:id', () => {
    it('responds 403 when x-role is not "agent"', async () => {
      const response = await request(app).delete('/houses/house-1');

      expect(response.status).toBe(403);
      expect(response.text).toBe('Forbidden');
    });

    it('responds 204 when houses.remove returns true', async () => {
      // Given
      houses.remove.mockResolvedValue(true);

      // When
      const response = await request(app).delete('/houses/house-1').set('x-role', 'agent');

      // Then
      expect(response.status).toBe(204);
      expect(houses.remove).toHaveBeenCalledExactlyOnceWith('house-1');
    });

    it('responds 404 when houses.remove returns false', async () => {
      // Given
      houses.remove.mockResolvedValue(false);

      // When
      const response = await request(app).delete('/houses/house-1').set('x-role', 'agent');

      // Then
      expect(response.status).toBe(404);
      expect(response.text).toBe('Not Found');
      expect(houses.remove).toHaveBeenCalledExactlyOnceWith('house-1');
    });
  });
});
