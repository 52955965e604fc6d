//! Finds the clock settings and porches that suit a panel and a controller.
