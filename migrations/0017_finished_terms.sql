-- The course now has a new last lesson, and its last project has more stages. A term that has had its finale
-- leaves both out, so that it does not start to post again.
UPDATE `terms` SET `skipped_lesson_ids` = json_insert(`skipped_lesson_ids`, '$[#]', 'text-adventure', '$[#]', 'modules-and-files')
WHERE EXISTS (
	SELECT 1 FROM `announcements`
	WHERE `server_id` = `terms`.`server_id` AND `key` = 'finale:' || `terms`.`number` || ':' || (
		SELECT date(max(`monday`) * 86400, 'unixepoch') FROM `term_weeks`
		WHERE `server_id` = `terms`.`server_id` AND `term` = `terms`.`number`
	)
);
