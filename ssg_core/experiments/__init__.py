"""Many runs on many games, with one row of results for each."""

from .executors import run_tasks
from .results import Results, Summary, summarise
from .tasks import Row, Task, measure, plan

__all__ = ["Results", "Row", "Summary", "Task", "measure", "plan", "run_tasks", "summarise"]
