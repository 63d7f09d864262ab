ALTER TABLE `attempts` ADD `option` text;--> statement-breakpoint
ALTER TABLE `servers` ADD `days_off` text DEFAULT '[]' NOT NULL;