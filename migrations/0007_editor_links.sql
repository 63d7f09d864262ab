CREATE TABLE `editor_links` (
	`token` text PRIMARY KEY NOT NULL,
	`server_id` text NOT NULL,
	`user_id` text NOT NULL,
	`used_at` integer NOT NULL,
	FOREIGN KEY (`server_id`,`user_id`) REFERENCES `members`(`server_id`,`user_id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `editor_links_by_member` ON `editor_links` (`server_id`,`user_id`);--> statement-breakpoint
CREATE INDEX `editor_links_by_time` ON `editor_links` (`used_at`);