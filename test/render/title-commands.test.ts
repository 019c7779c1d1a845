import { expect, it } from 'vitest';
import { thirdPerson } from '../../src/model/words/verbs';
import { commandPhrase } from '../../src/render/titles/command-words';
import { startingWith } from '../../src/render/titles/title-words';

it.each([
  ['userRepository.save', 'saves the user', 'should save the user'],
  ['orders.deleteById', 'deletes the order', 'should delete the order'],
  ['mailer.sendMail', 'sends the mail', 'should send the mail'],
  ['bus.publishEvent', 'publishes the event', 'should publish the event'],
  ['pager.notifyOwner', 'notifies the owner', 'should notify the owner'],
  ['redis.delete', 'deletes the key from the redis', 'should delete the key from the redis'],
  ['mailQueue.add', 'adds the key to the mail queue', 'should add the key to the mail queue'],
  ['socket.close', 'closes the socket', 'should close the socket'],
  ['applyDefaults.execute', 'applies the defaults', 'should apply the defaults'],
  ['mailService.userSignUp', 'calls mailService.userSignUp', 'should call mailService.userSignUp'],
])('words %s as "%s"', (callee, title, withShould) => {
  const [verb, rest] = commandPhrase(callee, 'the key');

  expect(`${thirdPerson(verb)} ${rest}`).toBe(title);
  expect(startingWith('should', title)).toBe(withShould);
});

it.each([
  ['adds the alert and returns id 0', 'should add the alert and return id 0'],
  ['rejects with "locks and keys here" and does not charge', 'should reject with "locks and keys here" and not charge'],
  ['returns 1 when it retries and stops early', 'should return 1 when it retries and stops early'],
])('conjugates each verb of the outcome in "%s"', (title, withShould) => {
  expect(startingWith('should', title)).toBe(withShould);
});
