import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { Archive, Journal, Rates, Stock } from './parts'
import { Shop } from './shop'

describe('Shop', () => {
  let shop: Shop

  beforeEach(() => {
    shop = new Shop()
  })

  afterEach(() => {
    vi.restoreAllMocks()
  })

  describe('isSoldOut', () => {
    it('returns false when stock.count is not 0', () => {
      vi.spyOn(Stock.prototype, 'count').mockReturnValue(2)

      expect(shop.isSoldOut()).toBe(false)
    })

    it('returns true when stock.count is 0', () => {
      vi.spyOn(Stock.prototype, 'count').mockReturnValue(0)

      expect(shop.isSoldOut()).toBe(true)
    })
  })

  describe('sell', () => {
    it('calls Journal.note', () => {
      // Given
      const note = vi.spyOn(Journal.prototype, 'note').mockReturnValue(undefined)

      // When
      shop.sell('Ada')

      // Then
      expect(note).toHaveBeenCalledExactlyOnceWith('sold Ada')
    })
  })

  describe('price', () => {
    it('returns 2', () => {
      // Given
      const of = vi.spyOn(Rates.prototype, 'of').mockReturnValue(1)

      // When
      const result = shop.price('EUR')

      // Then
      expect(result).toBe(2)
      expect(of).toHaveBeenCalledExactlyOnceWith('EUR')
    })
  })

  describe('state', () => {
    it('returns "open" when the archive does not contain id', async () => {
      vi.spyOn(Archive.prototype, 'has').mockResolvedValue(false)

      expect(await shop.state(1)).toBe('open')
    })

    it('returns "archived" when the archive contains id', async () => {
      // Given
      const has = vi.spyOn(Archive.prototype, 'has').mockResolvedValue(true)

      // When
      const result = await shop.state(1)

      // Then
      expect(result).toBe('archived')
      expect(has).toHaveBeenCalledWith(1)
    })
  })
})
