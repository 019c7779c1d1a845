import express from 'express';
import type { Application } from 'express';
import request from 'supertest';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { bookService } from './book.service';
import library from './library';

describe('library', () => {
  let attached: object;
  let app: Application;

  beforeEach(() => {
    vi.useFakeTimers({ now: new Date('2024-01-15T12:00:00.000Z'), toFake: ['Date'] });
    attached = {};
    app = express()
      .use((req, _res, next) => {
        Object.assign(req, attached);
        next();
      })
      .use(library);
  });

  afterEach(() => {
    vi.restoreAllMocks();
    vi.useRealTimers();
  });

  describe('GET /staff/me', () => {
    it('responds 200 when req.user is missing', async () => {
      const response = await request(app).get('/staff/me').set('x-key', 'secret');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ name: 'nobody', day: '2024-01-15' });
    });

    it('responds 401 when req.headers["x-key"] is not "secret"', async () => {
      const response = await request(app).get('/staff/me');

      expect(response.status).toBe(401);
    });

    it('responds 200 when req.user is set', async () => {
      // Given
      attached = { user: { name: 'Ada' } };

      // When
      const response = await request(app).get('/staff/me').set('x-key', 'secret');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({ name: 'Ada', day: '2024-01-15' });
    });
  });

  describe('GET /books/:id(\\d+)/:format?', () => {
    it('responds 200 to /books/:id when params.format is missing', async () => {
      // Given
      const titleOf = vi.spyOn(bookService, 'titleOf').mockResolvedValue('Welcome');

      // When
      const response = await request(app).get('/books/1');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({ title: 'Welcome', format: 'full' });
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('responds 404 to /books/:id when the title is undefined', async () => {
      // Given
      const titleOf = vi.spyOn(bookService, 'titleOf').mockResolvedValue(undefined);

      // When
      const response = await request(app).get('/books/1');

      // Then
      expect(response.status).toBe(404);
      expect(response.text).toBe('Not Found');
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('responds 200 to /books/:id/:format when params.format is set', async () => {
      // Given
      const titleOf = vi.spyOn(bookService, 'titleOf').mockResolvedValue('Welcome');

      // When
      const response = await request(app).get('/books/1/format');

      // Then
      expect(response.status).toBe(200);
      expect(response.body).toEqual({ title: 'Welcome', format: 'format' });
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('responds 500 to /books/:id when bookService.titleOf fails', async () => {
      // Given
      const titleOf = vi
        .spyOn(bookService, 'titleOf')
        .mockRejectedValue(new Error('something went wrong'));

      // When
      const response = await request(app).get('/books/1');

      // Then
      expect(response.status).toBe(500);
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });
  });

  describe('GET /about, /info', () => {
    it('responds 200 to /about', async () => {
      const response = await request(app).get('/about');

      expect(response.status).toBe(200);
      expect(response.text).toBe('A library');
    });

    it('responds 200 to /info', async () => {
      const response = await request(app).get('/info');

      expect(response.status).toBe(200);
      expect(response.text).toBe('A library');
    });
  });

  describe('GET /files/*', () => {
    it('responds 200', async () => {
      const response = await request(app).get('/files/example');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ path: '/files/example' });
    });
  });
});
