/** Turns hues and colour temperatures into 0xRRGGBB. This runs when a line is read, and never in a frame. */

/** Red, green and blue from 0 to 1, as 0xRRGGBB. */
export function rgbOfFractions(red: number, green: number, blue: number): number {
  return (Math.round(red * 255) << 16) | (Math.round(green * 255) << 8) | Math.round(blue * 255);
}

/** The hue is in degrees, and the others run from 0 to 1. */
export function rgbOfHsv(hue: number, saturation: number, value: number): number {
  const primary = (peakHue: number): number => {
    const degreesAway = Math.abs(((hue - peakHue + 540) % 360) - 180);
    return value * (1 - saturation * Math.min(1, Math.max(0, degreesAway / 60 - 1)));
  };
  return rgbOfFractions(primary(0), primary(120), primary(240));
}

/** sRGB's transfer function. Light that lies outside its gamut is clipped. */
function encodeSrgb(light: number): number {
  return light <= 0.0031308 ? Math.max(0, 12.92 * light) : 1.055 * light ** (1 / 2.4) - 0.055;
}

/** The sRGB colour of a black body, at full brightness. */
export function rgbOfKelvin(kelvin: number): number {
  // Krystek's approximation of the Planckian locus, in the u and v of CIE 1960.
  const square = kelvin * kelvin;
  const u =
    (0.860117757 + 1.54118254e-4 * kelvin + 1.28641212e-7 * square) /
    (1 + 8.42420235e-4 * kelvin + 7.08145163e-7 * square);
  const v =
    (0.317398726 + 4.22806245e-5 * kelvin + 4.20481691e-8 * square) /
    (1 - 2.89741816e-5 * kelvin + 1.61456053e-7 * square);
  // These are in the proportions of CIE's X, Y and Z.
  const x = 3 * u;
  const y = 2 * v;
  const z = 4 - u - 10 * v;
  const red = 3.2406 * x - 1.5372 * y - 0.4986 * z;
  const green = -0.9689 * x + 1.8758 * y + 0.0415 * z;
  const blue = 0.0557 * x - 0.204 * y + 1.057 * z;
  const top = Math.max(red, green, blue);
  return rgbOfFractions(encodeSrgb(red / top), encodeSrgb(green / top), encodeSrgb(blue / top));
}
