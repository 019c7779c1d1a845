export interface Book {
  title: string;
  copies: number;
}

export async function loadBook(id: string): Promise<Book> {
  const response = await fetch(`https://library.invalid/books/${id}`);
  if (!response.ok) throw new Error(`The catalogue answered ${response.status}`);
  return response.json();
}
