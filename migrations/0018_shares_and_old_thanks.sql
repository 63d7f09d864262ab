CREATE TABLE `shares` (
	`id` text PRIMARY KEY NOT NULL,
	`server_id` text NOT NULL,
	`user_id` text NOT NULL,
	`shared_at` integer NOT NULL,
	`post` text NOT NULL,
	FOREIGN KEY (`server_id`,`user_id`) REFERENCES `members`(`server_id`,`user_id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `shares_by_member` ON `shares` (`server_id`,`user_id`,`shared_at`);--> statement-breakpoint
-- A thanks of release 1.1.0 was marked as never to be sent. With its thread and its time, the outbox searches for it.
UPDATE `announcements` SET `dropped` = 0, `channel_id` = `thread_id`, `created_at` = `thanked_at`
FROM `thanks` JOIN `help_requests` ON `help_requests`.`id` = `request_id`
WHERE `key` = 'thanks:' || `request_id` AND `announcements`.`server_id` = `thanks`.`server_id` AND `created_at` = 0;
