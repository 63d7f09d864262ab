ALTER TABLE `servers` ADD `bundled_course_off` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `terms` ADD `lesson_ids` text;