date_format: yyyy/MM/dd
reading_time: About {n} minutes
