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
    it('returns true when the count is 0', () => {
      vi.spyOn(Stock.prototype, 'count').mockReturnValue(0)

      expect(shop.isSoldOut()).toBe(true)
    })

    it('returns false when the count is not 0', () => {
      vi.spyOn(Stock.prototype, 'count').mockReturnValue(1)

      expect(shop.isSoldOut()).toBe(false)
    })
  })

  describe('sell', () => {
    it('calls Journal.note', () => {
      const note = vi.spyOn(Journal.prototype, 'note').mockReturnValue(undefined)

      shop.sell('Ada')

      expect(note).toHaveBeenCalledExactlyOnceWith('sold Ada')
    })
  })

  describe('price', () => {
    it('returns the price', () => {
      const of = vi.spyOn(Rates.prototype, 'of').mockReturnValue(12)

      const result = shop.price('EUR')

      expect(result).toBe(24)
      expect(of).toHaveBeenCalledWith('EUR')
    })
  })

  describe('state', () => {
    it('returns "archived" when Archive.has returns true', async () => {
      const has = vi.spyOn(Archive.prototype, 'has').mockResolvedValue(true)

      const result = await shop.state(42)

      expect(result).toBe('archived')
      expect(has).toHaveBeenCalledWith(42)
    })

    it('returns "open" when Archive.has returns false', async () => {
      vi.spyOn(Archive.prototype, 'has').mockResolvedValue(false)

      expect(await shop.state(42)).toBe('open')
    })
  })
})
