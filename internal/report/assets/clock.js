// Times in words, as clock.go writes them.

/** The days from 1970 to the year 10000. A later time is shown as a number. */
const DATED_DAYS = 2932897;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

class Clock {
  /** @param {ClockData} data */
  constructor(data) {
    this.unit = data.unit;
    this.known = data.known;
    this.plain = data.plain;
    this.calendar = data.calendar;
    this.axis = data.calendar && new Axis(data.calendar);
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

  /** An amount of work. @param {bigint} time @param {Line} [line] the calendar that it is on @returns {string} */
  span(time, line) {
    const calendar = this.calendar;
    if (!calendar || calendar.unitMinutes > 60 || time <= 0n) {
      return this.known ? plural(decimal(time), this.unit) : `${decimal(time)} ${this.unit}`.trim();
    }
    const minutes = time * BigInt(calendar.unitMinutes);
    return inParts(minutes, line?.oddDays ? minutes + 1n : BigInt(calendar.dayMinutes) * ONE, "day");
  }

  /**
   * The distance between two starts or two finishes. It is time on the clock
   * where the plan's numbers mean nothing to a reader.
   * @param {bigint} from @param {bigint} to @param {"start" | "finish"} end @returns {string}
   */
  between(from, to, end) {
    if (this.plain || !this.axis) return this.span(to - from);
    const minutes = this.axis[end](to) / ONE - this.axis[end](from) / ONE;
    return inParts(minutes * ONE, BigInt(DAY_MINUTES) * ONE, "calendar day") || "0 min";
  }

  /** Whether work stops at a time, and goes on only later. @param {bigint} time @returns {boolean} */
  breaksAt(time) {
    return this.axis !== undefined && this.axis.finish(time) < this.axis.start(time);
  }

  /**
   * The date of a time, with a clock time unless it is where a working day
   * begins or, for a finish, ends.
   * @param {bigint} time @param {boolean} finish @returns {string | null}
   */
  date(time, finish) {
    const axis = this.axis;
    if (!axis || time < 0n) return null;
    const moment = finish ? axis.finish(time) : axis.start(time);
    const day = Number((finish ? moment - 1n : moment) / ONE / BigInt(DAY_MINUTES));
    if (axis.days.firstDay + day >= DATED_DAYS) return null;
    const whole = axis.days.worked(moment) === BigInt(axis.days.before(finish ? day + 1 : day)) * ONE;
    const date = new Date((axis.days.firstDay * DAY_MINUTES + (whole ? day * DAY_MINUTES : Number(moment / ONE))) * 60000);
    const text = `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
    return whole ? text : `${text}, ${date.toISOString().slice(11, 16)}`;
  }
}

/** Minutes as days, hours and minutes. @param {bigint} minutes @param {bigint} day @param {string} noun @returns {string} */
function inParts(minutes, day, noun) {
  const hour = 60n * ONE, rest = minutes % day;
  const parts = [];
  if (minutes >= day) parts.push(plural(String(minutes / day), noun));
  if (rest >= hour) parts.push(`${rest / hour} h`);
  if (rest % hour > 0n) parts.push(`${decimal(rest % hour)} min`);
  return parts.join(" ");
}

/** @param {string | number} number @param {string} noun @returns {string} */
function plural(number, noun) {
  return `${number} ${noun}${String(number) === "1" ? "" : "s"}`;
}
