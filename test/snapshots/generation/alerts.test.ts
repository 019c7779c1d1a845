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
    beforeEach(() => {
      roster.onDuty.mockReturnValue('on-duty-result-1');
    });

    it('calls audit.note, sends the result of onDuty to the mailer and returns "sent"', () => {
      mailer.send.mockReturnValue(true);

      const result = alerts.raise();

      expect(result).toBe('sent');
      expect(audit.note).toHaveBeenCalledExactlyOnceWith('on-duty-result-1');
      expect(mailer.send).toHaveBeenCalledExactlyOnceWith('on-duty-result-1');
    });

    it('returns "resent" when mailer.send returns false', () => {
      mailer.send.mockReturnValue(false);

      expect(alerts.raise()).toBe('resent');
    });
  });
});
