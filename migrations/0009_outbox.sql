CREATE TABLE `help_mentions` (
	`request_id` text NOT NULL,
	`server_id` text NOT NULL,
	`user_id` text NOT NULL,
	PRIMARY KEY(`request_id`, `user_id`),
	FOREIGN KEY (`server_id`,`user_id`) REFERENCES `members`(`server_id`,`user_id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `help_mentions_by_member` ON `help_mentions` (`server_id`,`user_id`);--> statement-breakpoint
DROP INDEX `help_requests_to_edit`;--> statement-breakpoint
CREATE INDEX `help_requests_to_post` ON `help_requests` (`server_id`,`message_id`);--> statement-breakpoint
ALTER TABLE `members` ADD `reminder_check_at` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `members` ADD `roles_given` text;--> statement-breakpoint
CREATE INDEX `members_by_reminder_check` ON `members` (`server_id`,`reminder_check_at`) WHERE reminder_minute is not null;--> statement-breakpoint
ALTER TABLE `announcements` ADD `created_at` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `announcements` ADD `shown` text;--> statement-breakpoint
ALTER TABLE `announcements` ADD `facts` text;--> statement-breakpoint
ALTER TABLE `announcements` ADD `dropped` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `servers` ADD `other_problems` text;--> statement-breakpoint
-- The outbox takes over the messages of earlier releases. These rows were notes, and not messages.
DELETE FROM `announcements` WHERE `key` = 'break-announced' OR `key` LIKE 'help-thread:%';--> statement-breakpoint
-- A solution that could not be offered was marked with the id of its post.
UPDATE `announcements` SET `message_id` = NULL, `dropped` = 1 WHERE `key` LIKE 'solution:%' AND `message_id` IN (SELECT `message_id` FROM `daily_posts`);--> statement-breakpoint
-- The upper bits of a Discord id count the milliseconds since 2015.
UPDATE `announcements` SET `created_at` = coalesce((CAST(`message_id` AS INTEGER) >> 22) + 1420070400000, unixepoch() * 1000);--> statement-breakpoint
INSERT INTO `announcements` (`server_id`, `key`, `channel_id`, `message_id`, `created_at`) SELECT `server_id`, 'post:' || `number`, `channel_id`, `message_id`, `starts_at` FROM `daily_posts`;--> statement-breakpoint
INSERT INTO `announcements` (`server_id`, `key`, `channel_id`, `message_id`, `created_at`) SELECT `server_id`, 'question:' || `id`, `thread_id`, `message_id`, `asked_at` FROM `help_requests`;--> statement-breakpoint
-- Thanks and warnings were posted without a record, and must not be posted again.
INSERT INTO `announcements` (`server_id`, `key`, `channel_id`, `dropped`) SELECT `server_id`, 'thanks:' || `request_id`, '', 1 FROM `thanks`;--> statement-breakpoint
INSERT INTO `announcements` (`server_id`, `key`, `channel_id`, `dropped`) SELECT `id`, 'warning:daily', '', 1 FROM `servers` WHERE `daily_problem` IS NOT NULL UNION ALL SELECT `id`, 'warning:board', '', 1 FROM `servers` WHERE `board_problem` IS NOT NULL;
