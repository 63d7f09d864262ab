ALTER TABLE `work` ADD `draft_saved_at` integer;--> statement-breakpoint
CREATE TABLE `__new_help_mentions` (
	`request_id` text NOT NULL,
	`server_id` text NOT NULL,
	`user_id` text NOT NULL,
	PRIMARY KEY(`request_id`, `user_id`),
	FOREIGN KEY (`request_id`) REFERENCES `help_requests`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`server_id`,`user_id`) REFERENCES `members`(`server_id`,`user_id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
INSERT INTO `__new_help_mentions`("request_id", "server_id", "user_id") SELECT "request_id", "server_id", "user_id" FROM `help_mentions`;--> statement-breakpoint
DROP TABLE `help_mentions`;--> statement-breakpoint
ALTER TABLE `__new_help_mentions` RENAME TO `help_mentions`;--> statement-breakpoint
CREATE INDEX `help_mentions_by_member` ON `help_mentions` (`server_id`,`user_id`);