// Times in words, as clock.go writes them.

/** The most days that are given dates. A later time is shown as a number. */
const CALENDAR_DAYS = 200000;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

class Clock {
  /** @param {ClockData} data */
  constructor(data) {
    this.unit = data.unit;
    this.known = data.known;
    this.calendar = data.calendar;
    /** The working minutes before each day, from the first. It grows on demand. */
    this.before = [0];
  }

  /** @param {bigint} time @returns {string} */
  start(time) {
    return this.date(time, false) ?? this.number(time);
  }

  /** @param {bigint} time @returns {string} */
  finish(time) {
    return this.date(time, time > 0n) ?? this.number(time);
  }

  /** @param {bigint} time @returns {string} */
  number(time) {
    return this.known ? `${this.unit} ${decimal(time)}` : `${decimal(time)} ${this.unit}`.trim();
  }

  /** A length of working time. @param {bigint} time @returns {string} */
  span(time) {
    const calendar = this.calendar;
    if (!calendar || calendar.unitMinutes > 60 || time <= 0n) {
      return this.known ? plural(decimal(time), this.unit) : `${decimal(time)} ${this.unit}`.trim();
    }
    const minutes = time * BigInt(calendar.unitMinutes), day = BigInt(calendar.dayMinutes) * ONE, hour = 60n * ONE;
    const rest = minutes % day;
    return [minutes >= day && plural(String(minutes / day), "day"), rest >= hour && `${rest / hour} h`, rest % hour > 0n && `${decimal(rest % hour)} min`]
      .filter(Boolean).join(" ");
  }

  /**
   * The date of a time, with a clock time unless it is where a working day
   * begins or, for a finish, ends.
   * @param {bigint} time @param {boolean} finish @returns {string | null}
   */
  date(time, finish) {
    const calendar = this.calendar;
    if (!calendar || time < 0n) return null;
    const worked = time * BigInt(calendar.unitMinutes) + exact(calendar.origin);
    const minute = Number((finish ? worked - 1n : worked) / ONE); // the working minute in progress
    const day = this.dayOf(calendar, minute);
    if (day < 0) return null;
    let left = minute - this.before[day], clock = 0;
    for (const [from, to] of this.periods(calendar, day)) {
      clock = from + left;
      if (clock < to) break;
      left -= to - from;
    }
    const whole = worked === BigInt(this.before[finish ? day + 1 : day]) * ONE;
    if (finish && !whole && worked % ONE === 0n) clock++;
    const date = new Date(((calendar.firstDay + day) * 1440 + clock) * 60000);
    const text = `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
    return whole ? text : `${text}, ${date.toISOString().slice(11, 16)}`;
  }

  /** The day that holds a working minute, or -1. @param {CalendarData} calendar @param {number} minute @returns {number} */
  dayOf(calendar, minute) {
    const before = this.before;
    for (let day = before.length - 1; before[day] <= minute; day++) {
      if (day >= CALENDAR_DAYS) return -1;
      before.push(this.periods(calendar, day).reduce((sum, [from, to]) => sum + to - from, before[day]));
    }
    let low = 0, high = before.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (before[middle] <= minute) low = middle;
      else high = middle;
    }
    return low;
  }

  /** @param {CalendarData} calendar @param {number} day counted from the first @returns {Periods} */
  periods(calendar, day) {
    const date = calendar.firstDay + day;
    return calendar.exceptions[date] ?? calendar.week[((date % 7) + 11) % 7]; // 1970 began on a Thursday
  }
}

/** @param {string | number} number @param {string} noun @returns {string} */
function plural(number, noun) {
  return `${number} ${noun}${String(number) === "1" ? "" : "s"}`;
}
