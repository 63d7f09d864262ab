import type { Course } from "../course/course.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import { Awards } from "./awards.js";
import { ClockCheck } from "./clock-check.js";
import { ContentDrafts } from "./content-drafts.js";
import { Daily } from "./daily.js";
import { DesignNotes } from "./design-notes.js";
import { EditorLinks } from "./editor-links.js";
import { Exercises } from "./exercises.js";
import { Help } from "./help.js";
import { findInsights, type Insights } from "./insights.js";
import { Leaderboard } from "./leaderboard.js";
import { LessonRoles } from "./lesson-roles.js";
import { Members } from "./members.js";
import { OutboxRecords } from "./outbox.js";
import { Programs } from "./programs.js";
import { Progress } from "./progress.js";
import { Projects } from "./projects.js";
import { Reading } from "./reading.js";
import { Regrades } from "./regrades.js";
import { Reminders } from "./reminders.js";
import { Retention } from "./retention.js";
import { Review } from "./review.js";
import { Roster } from "./roster.js";
import { ServerContent } from "./server-content.js";
import { Servers } from "./servers.js";
import { Shares } from "./shares.js";
import { Streaks } from "./streaks/streaks.js";
import { Submissions } from "./submissions.js";
import { Term } from "./term/term.js";
import { WeekReports } from "./term/week-reports.js";

export type { Member } from "../store/queries/scope.js";

/** The rules of the group. What a call has changed is on disk when it returns, or when its promise resolves. */
export class Study {
  readonly content: ServerContent;
  readonly contentDrafts: ContentDrafts;
  readonly servers: Servers;
  readonly members: Members;
  readonly reading: Reading;
  readonly exercises: Exercises;
  readonly projects: Projects;
  readonly submissions: Submissions;
  readonly programs: Programs;
  readonly designNotes: DesignNotes;
  readonly editorLinks: EditorLinks;
  readonly streaks: Streaks;
  readonly term: Term;
  readonly daily: Daily;
  readonly reports: WeekReports;
  readonly reminders: Reminders;
  readonly leaderboard: Leaderboard;
  readonly review: Review;
  readonly progress: Progress;
  readonly roster: Roster;
  readonly help: Help;
  readonly shares: Shares;
  readonly regrades: Regrades;
  readonly lessonRoles: LessonRoles;
  readonly outbox: OutboxRecords;
  readonly retention: Retention;
  readonly clockCheck: ClockCheck;
  readonly #store: Store;

  /** `baseCourse` is asked each time, so that it may be reloaded. */
  constructor(
    store: Store,
    baseCourse: () => Course,
    readonly clock: Clock,
  ) {
    this.#store = store;
    this.content = new ServerContent(store, clock, baseCourse);
    this.contentDrafts = new ContentDrafts(store, clock);
    this.streaks = new Streaks(store, clock);
    this.leaderboard = new Leaderboard(store, clock);
    this.programs = new Programs(store, clock);
    this.editorLinks = new EditorLinks(store, clock);
    this.outbox = new OutboxRecords(store, clock);
    this.retention = new Retention(store, clock);
    const { content, streaks, leaderboard } = this;
    this.clockCheck = new ClockCheck(store, clock, { streaks, leaderboard });
    this.servers = new Servers(store, clock, streaks);
    this.members = new Members(store, clock, streaks);
    this.reading = new Reading(store, clock, content, streaks);
    this.term = new Term(store, clock, this.servers, content);
    this.designNotes = new DesignNotes(store, content, this.term, this.reading);
    this.daily = new Daily(store, clock, this.servers, content, this.term);
    this.reports = new WeekReports(store, this.servers, this.term);
    this.roster = new Roster(store, content, this.term);
    this.reminders = new Reminders(store, clock, streaks, this.term, content);
    this.help = new Help(store, clock, leaderboard);
    this.shares = new Shares(store, clock);
    this.lessonRoles = new LessonRoles(store);
    this.projects = new Projects(store, content);
    const { reading, daily, help, projects } = this;
    const awards = new Awards(store, { daily, streaks, leaderboard, help, projects });
    this.exercises = new Exercises(store, clock, daily, awards);
    this.regrades = new Regrades(store, clock, content, awards);
    const { exercises, regrades } = this;
    this.submissions = new Submissions(store, { awards, regrades, streaks, leaderboard });
    this.review = new Review(store, clock, content, reading, exercises, streaks);
    this.progress = new Progress(content, reading, exercises, streaks, leaderboard, daily, this.term);
  }

  courseOf(serverId: string): Course {
    return this.content.courseOf(serverId);
  }

  insights(serverId: string): Insights {
    return findInsights(this.#store, serverId, this.courseOf(serverId));
  }
}
