import { Person } from './person';

const DEFAULT_URL = 'http://127.0.0.1:4010';

export class ExternalPersonService {
  static async getPerson(id: number): Promise<Person> {
    const response = await fetch(`${process.env.PEOPLE_API_URL ?? DEFAULT_URL}/people/${id}`);
    if (!response.ok) {
      throw new Error(`The people API answered ${response.status}`);
    }
    const { name, age } = (await response.json()) as { name: string; age: number };
    return new Person(id, name, age);
  }
}
