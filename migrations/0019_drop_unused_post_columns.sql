ALTER TABLE `daily_posts` DROP COLUMN `solvers_shown`;--> statement-breakpoint
ALTER TABLE `daily_posts` DROP COLUMN `names_hash`;