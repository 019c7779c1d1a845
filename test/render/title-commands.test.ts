import { expect, it } from 'vitest';
import { commandPhrase, thirdPerson } from '../../src/render/titles/title-commands';
import { startingWith } from '../../src/render/titles/title-words';

it.each([
  ['userRepository.save', 'saves the user', 'should save the user'],
  ['orders.deleteById', 'deletes the order', 'should delete the order'],
  ['mailer.sendMail', 'sends the mail', 'should send the mail'],
  ['bus.publishEvent', 'publishes the event', 'should publish the event'],
  ['pager.notifyOwner', 'notifies the owner', 'should notify the owner'],
  ['redis.delete', 'calls redis.delete', 'should call redis.delete'],
  ['storage.remove', 'calls storage.remove', 'should call storage.remove'],
  ['mailService.userSignUp', 'calls mailService.userSignUp', 'should call mailService.userSignUp'],
])('words %s as "%s"', (callee, title, withShould) => {
  const [verb, rest] = commandPhrase(callee);

  expect(`${thirdPerson(verb)} ${rest}`).toBe(title);
  expect(startingWith('should', title)).toBe(withShould);
});
