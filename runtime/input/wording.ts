/** A user's text inside a message, cut short so that a wrong file does not flood the terminal. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
