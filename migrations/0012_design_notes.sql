CREATE TABLE `design_notes` (
	`server_id` text NOT NULL,
	`user_id` text NOT NULL,
	`exercise_id` text NOT NULL,
	`note_id` text NOT NULL,
	`is_improved` integer DEFAULT false NOT NULL,
	PRIMARY KEY(`server_id`, `user_id`, `exercise_id`, `note_id`),
	FOREIGN KEY (`server_id`,`user_id`) REFERENCES `members`(`server_id`,`user_id`) ON UPDATE no action ON DELETE cascade
);
