// Writing bytes in hexadecimal. parse.ts reads them.

export const LOWER_HEX = "0123456789abcdef";
export const UPPER_HEX = "0123456789ABCDEF";

export const hexByte = (byte: number, digits = LOWER_HEX): string =>
  digits.charAt((byte >> 4) & 15) + digits.charAt(byte & 15);

export const unicodeEscape = (unit: number): string => "\\u" + hexByte(unit >> 8) + hexByte(unit);
