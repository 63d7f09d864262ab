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
import { StreakRepairs } from "./streaks/repairs.js";
import { Streaks } from "./streaks/streaks.js";
import { Submissions } from "./submissions.js";
import { Term } from "./term/term.js";
import { WeekReports } from "./term/week-reports.js";

export type { Member } from "../store/queries/scope.js";

export type Study = ReturnType<typeof openStudy>;

/**
 * The rules of the group. What a call has changed is on disk when it returns, or when its promise resolves.
 * `baseCourse` is asked each time, so that it may be reloaded.
 */
export function openStudy(store: Store, baseCourse: () => Course, clock: Clock) {
  const content = new ServerContent(store, clock, baseCourse);
  const streaks = new Streaks(store, clock);
  const leaderboard = new Leaderboard(store, clock);
  const servers = new Servers(store, clock, streaks);
  const reading = new Reading(store, clock, content, streaks);
  const term = new Term(store, clock, servers, content);
  const daily = new Daily(store, clock, servers, content, term);
  const help = new Help(store, clock, leaderboard);
  const projects = new Projects(store, content);
  const awards = new Awards(store, { daily, streaks, leaderboard, help, projects });
  const exercises = new Exercises(store, clock, daily, awards, projects);
  const regrades = new Regrades(store, clock, content, awards);
  return {
    ...{ clock, content, streaks, leaderboard, servers, reading, term },
    ...{ daily, help, projects, exercises, regrades },
    contentDrafts: new ContentDrafts(store, clock),
    programs: new Programs(store, clock),
    editorLinks: new EditorLinks(store, clock),
    outbox: new OutboxRecords(store, clock),
    retention: new Retention(store, clock),
    clockCheck: new ClockCheck(store, clock, { streaks, leaderboard }),
    members: new Members(store, clock, streaks),
    designNotes: new DesignNotes(store, content, term, reading),
    reports: new WeekReports(store, servers, term),
    roster: new Roster(store, content, term, reading),
    reminders: new Reminders(store, clock, streaks, term, content),
    streakRepairs: new StreakRepairs(streaks),
    shares: new Shares(store, clock),
    lessonRoles: new LessonRoles(store),
    submissions: new Submissions(store, { awards, regrades, streaks, leaderboard }),
    review: new Review(store, clock, content, reading, exercises, streaks),
    progress: new Progress(content, reading, exercises, streaks, leaderboard, daily, term),
    courseOf: (serverId: string): Course => content.courseOf(serverId),
    insights: (serverId: string): Insights => findInsights(store, serverId, content.courseOf(serverId)),
  };
}
