ALTER TABLE `pending_submissions` ADD `scope` text;--> statement-breakpoint
ALTER TABLE `pending_submissions` ADD `draft_version` integer;--> statement-breakpoint
ALTER TABLE `programs` ADD `seed` integer;--> statement-breakpoint
ALTER TABLE `work` ADD `updated_code` text;--> statement-breakpoint
ALTER TABLE `work` ADD `draft_version` integer DEFAULT 0 NOT NULL;