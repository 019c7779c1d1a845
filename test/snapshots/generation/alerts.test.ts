import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import { Alerts, type AuditLog, type Mailer, type Roster } from './alerts';

describe('Alerts', () => {
  let mailer: Mocked<Pick<Mailer, 'send'>>;
  let roster: Mocked<Pick<Roster, 'onDuty'>>;
  let audit: Mocked<Pick<AuditLog, 'note'>>;
  let alerts: Alerts;

  beforeEach(() => {
    mailer = { send: vi.fn() };
    roster = { onDuty: vi.fn() };
    audit = { note: vi.fn() };
    alerts = new Alerts();
    alerts.setMailer(mailer);
    alerts.roster = roster;
    alerts.audit = audit;
  });

  describe('raise', () => {
    it('returns "resent" when mailer.send returns false', () => {
      // Given
      mailer.send.mockReturnValue(false);
      roster.onDuty.mockReturnValue('on-duty-result');

      // When
      const result = alerts.raise();

      // Then
      expect(result).toBe('resent');
      expect(mailer.send).toHaveBeenCalledExactlyOnceWith('on-duty-result');
      expect(audit.note).toHaveBeenCalledExactlyOnceWith('on-duty-result');
    });

    it('returns "sent" when mailer.send returns true', () => {
      // Given
      mailer.send.mockReturnValue(true);
      roster.onDuty.mockReturnValue('on-duty-result');

      // When
      const result = alerts.raise();

      // Then
      expect(result).toBe('sent');
      expect(mailer.send).toHaveBeenCalledExactlyOnceWith('on-duty-result');
    });
  });
});
