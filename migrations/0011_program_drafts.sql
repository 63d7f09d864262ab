CREATE TABLE `program_drafts` (
	`server_id` text NOT NULL,
	`user_id` text NOT NULL,
	`id` text NOT NULL,
	`code` text NOT NULL,
	`version` integer NOT NULL,
	PRIMARY KEY(`server_id`, `user_id`, `id`),
	FOREIGN KEY (`server_id`,`user_id`) REFERENCES `members`(`server_id`,`user_id`) ON UPDATE no action ON DELETE cascade
);
