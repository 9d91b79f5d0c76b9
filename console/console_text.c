// The native side of xs-search.ts and language/led-line.ts, whose TypeScript says what each function does.
#include "xsmc.h"
#include "mc.xs.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

// runner/kernel/formats.ts
enum { COLOR = 0x1000000 };
// language/led-line.ts
enum { LONGEST_LED_LINE = 64, MOST_DIGITS = 4, WHOLE_TARGET = -1 };

// XS keeps text as UTF-8, with NUL as two bytes, so up to the first other character each one is a byte.
void glowbus_find_unprintable(xsMachine *the)
{
	uint32_t allowed = xsmcToInteger(xsArg(1));
	const uint8_t *start = (const uint8_t *)xsmcToString(xsArg(0)), *at = start;
	while ((*at >= 0x20 && *at < 0x7f) || (*at && *at < 0x20 && allowed >> *at & 1))
		at++;
	xsmcSetInteger(xsResult, *at ? at - start : -1);
}

void glowbus_ascii_text(xsMachine *the)
{
	int from = xsmcToInteger(xsArg(1)), to = xsmcToInteger(xsArg(2)), nulCount = 0;
	uint8_t *bytes;
	xsUnsignedValue length;

	xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &length);
	if (from < 0 || to < from || (xsUnsignedValue)to > length)
		return;
	for (int at = from; at < to; at++) {
		if (bytes[at] > 0x7f)
			return;
		nulCount += bytes[at] == 0;
	}
	xsmcSetStringBuffer(xsResult, NULL, to - from + nulCount);
	// Making the string may have moved the bytes.
	xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &length);
	uint8_t *text = (uint8_t *)xsmcToString(xsResult);
	for (int at = from; at < to; at++) {
		if (bytes[at] == 0)
			*text++ = 0xc0;
		*text++ = bytes[at] ? bytes[at] : 0x80;
	}
	*text = 0;
}

static bool isDigit(char character)
{
	return character >= '0' && character <= '9';
}

static bool isNameCharacter(char character)
{
	return (character >= 'a' && character <= 'z') || isDigit(character) || character == '_' || character == '-';
}

static const char *skipName(const char *at)
{
	while (isNameCharacter(*at))
		at++;
	return at;
}

// Moves past the digits and returns their value, or returns -1 if there are none or too many.
static int readNumber(const char **at)
{
	int number = 0, count = 0;
	for (; isDigit(**at) && count <= MOST_DIGITS; count++)
		number = 10 * number + *(*at)++ - '0';
	return count > 0 && count <= MOST_DIGITS ? number : -1;
}

// The colour of `#rrggbb`, or -1.
static int readHexColor(const char *word)
{
	int color = 0, count = 0;
	for (const char *at = word + 1; *at; at++, count++) {
		if (count == 6 || !(isDigit(*at) || (*at >= 'a' && *at <= 'f')))
			return -1;
		color = color << 4 | (isDigit(*at) ? *at - '0' : *at - 'a' + 10);
	}
	return count == 6 ? COLOR | color : -1;
}

// Sets xsResult to the value of the word, if it has one of the plain forms.
static bool readValue(xsMachine *the, const char *word)
{
	if (word[0] == '#') {
		int color = readHexColor(word);
		xsmcSetInteger(xsResult, color);
		return color >= 0;
	}
	if (isDigit(word[0])) {
		int number = readNumber(&word);
		int full = strcmp(word, "%") == 0 ? 100 : strcmp(word, "/255") == 0 ? 255 : -1;
		xsmcSetNumber(xsResult, (double)number / full);
		return number >= 0 && number <= full;
	}
	if (strcmp(word, "on") == 0 || strcmp(word, "off") == 0)
		xsmcSetInteger(xsResult, word[1] == 'n');
	else
		xsmcSetString(xsResult, (char *)word);
	return word[0] && !*skipName(word);
}

// The milliseconds of a word such as `150ms` or `2s`, or -1.
static int readTime(const char *word)
{
	int number = readNumber(&word);
	return number < 0 ? -1 : strcmp(word, "ms") == 0 ? number : strcmp(word, "s") == 0 ? 1000 * number : -1;
}

// Takes the times of a `flash` off the end of the line, and makes xsResult an object of them if there are any.
static void takeTimes(xsMachine *the, char *line)
{
	static const char *const keys[] = { " rise=", " hold=", " fade=" };
	const xsIdentifier ids[] = { xsID_riseMs, xsID_holdMs, xsID_fadeMs };
	enum { KEY_COUNT = 3, KEY_LENGTH = 6 };
	int takenKeys = 0;

	for (char *word; (word = strrchr(line, ' ')); *word = 0) {
		int key = 0;
		while (key < KEY_COUNT && strncmp(word, keys[key], KEY_LENGTH) != 0)
			key++;
		int ms = key < KEY_COUNT && !(takenKeys >> key & 1) ? readTime(word + KEY_LENGTH) : -1;
		if (ms < 0)
			return;
		if (!takenKeys)
			xsmcSetNewObject(xsResult);
		takenKeys |= 1 << key;
		xsSlot time;
		xsmcSetInteger(time, ms);
		xsmcSet(xsResult, ids[key], time);
	}
}

static bool readLedLine(xsMachine *the, char *line)
{
	bool isFlash = strncmp(line, "flash ", 6) == 0;
	if (!isFlash && strncmp(line, "set ", 4) != 0)
		return false;
	xsmcSetUndefined(xsResult);
	if (isFlash)
		takeTimes(the, line + strlen("flash "));
	xsmcSet(xsArg(2), xsID_options, xsResult);
	const char *name = line + (isFlash ? 6 : 4), *nameEnd = skipName(name), *targetEnd = nameEnd;
	int index = WHOLE_TARGET;
	if (*nameEnd == '.') {
		targetEnd++;
		if ((index = readNumber(&targetEnd)) < 0)
			return false;
	}
	if (name == nameEnd || !(*targetEnd == ' ' || (isFlash && !*targetEnd)))
		return false;
	if (!readValue(the, *targetEnd ? targetEnd + 1 : "on"))
		return false;

	xsmcSet(xsArg(2), xsID_value, xsResult);
	xsmcSetBoolean(xsResult, isFlash);
	xsmcSet(xsArg(2), xsID_isFlash, xsResult);
	xsmcSetInteger(xsResult, index);
	xsmcSet(xsArg(2), xsID_index, xsResult);
	xsmcSetStringBuffer(xsResult, (char *)name, nameEnd - name);
	xsmcSet(xsArg(2), xsID_name, xsResult);
	xsmcSetStringBuffer(xsResult, (char *)name, targetEnd - name);
	xsmcSet(xsArg(2), xsID_target, xsResult);
	return true;
}

// It works on a copy, since making a string can move the text. All before `from` is ASCII, so it counts bytes too.
void glowbus_read_led_line(xsMachine *the)
{
	char line[LONGEST_LED_LINE + 1];
	int from = xsmcToInteger(xsArg(1)), length = 0;
	const char *text = xsmcToString(xsArg(0)) + from;

	for (; length < LONGEST_LED_LINE && text[length] >= ' '; length++)
		line[length] = text[length];
	line[length] = 0;
	length += text[length] == '\r';
	bool isLedLine = text[length] == '\n' && readLedLine(the, line);
	xsmcSetInteger(xsResult, isLedLine ? from + length + 1 : from);
}
